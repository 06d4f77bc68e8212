import { expect, it } from "vitest";
import { filesOf } from "../../../src/repo/files.ts";
import { requireCheckin } from "../../../src/repo/names.ts";
import { Sight } from "../../../src/repo/sight.ts";
import { addArtifact, checkIn } from "../../support/history.ts";
import { expectSound } from "../../support/oracle.ts";
import { describeWith } from "../../support/programs.ts";
import { testSite } from "../../support/site.ts";

function withFile(content = "one\ntwo\nthree\n") {
  const site = testSite();
  const { repo } = site;
  repo.config.set("fileedit-glob", "*.md");
  const base = checkIn(repo, { files: { "a.md": content, "main.c": "int x;\n" } });
  const tip = () => requireCheckin(repo, Sight.public(repo), "trunk");
  const stored = (path = "a.md") => repo.blobs.read(filesOf(repo, tip().hash).get(path).hash);
  const save = (text, fields = {}, as = "bob") =>
    site.post(
      "/fileedit",
      { filename: "a.md", base: base.hash, content: text.replaceAll("\n", "\r\n"), ...fields },
      { as },
    );
  return { ...site, base, tip, stored, save };
}

it("lists the files that may be edited, and opens one", async () => {
  const { get, base } = withFile("<b>one</b>\n");
  const list = await get("/fileedit", { as: "bob" });
  expect(list.text).toContain("/code/fileedit?filename=a.md");
  expect(list.text).not.toContain("main.c");
  const form = await get("/fileedit?filename=a.md", { as: "bob" });
  expect(form.text).toContain("&lt;b&gt;one&lt;/b&gt;");
  expect(form.text).toContain(`name="base" value="${base.hash}"`);
});

it("leads the setup user to the setting that allows it", async () => {
  const { repo, get, post } = testSite();
  checkIn(repo, { files: { "a.md": "one" } });
  expect((await get("/fileedit", { as: "alice" })).text).toContain('href="/code/setup_wiki"');
  await post("/setup_wiki", { "fileedit-glob": "*.md" }, { as: "alice" });
  expect((await get("/fileedit?filename=a.md", { as: "bob" })).status).toBe(200);
});

it("checks a repeated edit in once", async () => {
  const { repo, save, tip, base, stored } = withFile();
  for (const _ of [1, 2]) {
    expect((await save("ONE\ntwo\nthree\n", { comment: "Shout" })).status).toBe(303);
  }
  expect(repo.blobs.artifact(tip().hash, "checkin")).toMatchObject({
    parents: [base.hash],
    user: "bob",
    comment: "Shout",
  });
  expect(String(stored())).toBe("ONE\ntwo\nthree\n");
});

it("keeps both passages of a clash, and leads back to the editor", async () => {
  const { save, stored } = withFile();
  await save("Uno\ntwo\nthree\n", {}, "carol");
  expect((await save("Eins\ntwo\nthree\n")).headers.location).toContain("/fileedit?");
  expect(String(stored())).toMatch(/written by carol.*Uno.*written by bob.*Eins/s);
});

it("leaves other branches and private check-ins out of the merge", async () => {
  const { repo, save, stored, base } = withFile();
  checkIn(repo, { files: { "a.md": "one\ntwo\nside\n" }, parent: base, branch: "side" });
  checkIn(repo, { files: { "a.md": "one\ntwo\nsecret\n" }, parent: base, private: true });
  await save("ONE\ntwo\nthree\n", {}, "alice");
  expect(String(stored())).toBe("ONE\ntwo\nthree\n");
});

const utf16 = (text) => Buffer.from(text, "utf16le");

it.each([
  ["CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["mixed line endings", (text) => Buffer.from(text.replace("three\n", "three\r\n"))],
  ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text) => utf16(`\ufeff${text}`)],
  ["big-endian UTF-16 without a mark", (text) => utf16(text).swap16()],
  ["Windows-1252", (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1")],
])("keeps %s", async (_, encode) => {
  const { save, stored } = withFile(encode("café\ntwo\nthree\n"));
  await save("café\n2 €\nmore\nthree\n");
  expect(stored()).toEqual(encode("café\n2 €\nmore\nthree\n"));
});

it.each([
  ["a file outside the glob", 403, "fileedit-glob", { filename: "main.c" }],
  ["a character that the encoding lacks", 400, "Windows-1252", { content: "my text 日" }],
  ["a removed file", 409, "renamed or removed", {}, (repo) => checkIn(repo, { files: { "a.md": null } })],
  [
    "a closed branch",
    409,
    "is closed",
    {},
    (repo, { hash }) => addArtifact(repo, { kind: "control", tags: [{ action: "+", name: "closed", target: hash }] }),
  ],
])("refuses %s, and hands the text back", async (_, status, cause, fields, prepare) => {
  const { repo, base, save } = withFile(Buffer.from("caf\xe9\n", "latin1"));
  prepare?.(repo, base);
  const reply = await save("my text", fields);
  expect(reply.status).toBe(status);
  expect(reply.text).toContain(cause);
  expect(reply.text).toContain("my text");
});

describeWith(["fossil"], "when the branch has moved", () => {
  it("merges, and keeps the other files as they now are", async () => {
    const { repo, save, stored } = withFile();
    checkIn(repo, { files: { "a.md": "one\ntwo\nTHREE\n", "main.c": "int y;\n" } });
    await save("ONE\ntwo\nthree\n");
    expect([stored(), stored("main.c")].map(String)).toEqual(["ONE\ntwo\nTHREE\n", "int y;\n"]);
    expectSound(repo.path);
  });
});
