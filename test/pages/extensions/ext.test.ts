import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { scratchFolder } from "../../support/scratch.ts";
import { newRepository, testSite } from "../../support/site.ts";

const parent = scratchFolder();
const extroot = join(parent, "ext");
mkdirSync(join(extroot, "bin"), { recursive: true });
const site = testSite(newRepository(), { extroot, timeout: 3, environment: { GREETING: "hello" } });

function program(name, script) {
  writeFileSync(join(extroot, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

it("shows a plain file as a document, and nothing outside the folder", async () => {
  writeFileSync(join(extroot, "notes.md"), "# Notes\n\n*Plain* file.");
  writeFileSync(join(parent, "outside.md"), "outside");
  expect((await site.get("/ext/notes.md")).text).toMatch(/<title>[^<]*Notes.*<em>Plain<\/em>/s);
  for (const path of ["/ext/../outside.md", "/ext/notes.md/more", "/ext/bin", "/ext"]) {
    expect([path, (await site.get(path)).status]).toEqual([path, 404]);
  }
  expect((await testSite().get("/ext/notes.md")).status).toBe(404);
});

it("runs a program with Fossil's environment and none of the server's", async () => {
  program("bin/env", "printf 'Content-Type: application/octet-stream\\n\\n'; env");
  const { text } = await site.get("/ext/bin/env/more/path?a=1", { as: "bob", headers: { "user-agent": "probe" } });
  const variables = Object.fromEntries(text.split("\n").map((line) => line.split(/=(.*)/).slice(0, 2)));
  expect(variables).toMatchObject({
    FOSSIL_USER: "bob",
    REMOTE_USER: "bob",
    FOSSIL_CAPABILITIES: expect.stringContaining("k"),
    FOSSIL_REPOSITORY: site.repo.path,
    FOSSIL_URI: "/code",
    DOCUMENT_ROOT: extroot,
    SCRIPT_DIRECTORY: join(extroot, "bin"),
    SCRIPT_NAME: "/code/ext/bin/env",
    PATH_INFO: "/more/path",
    QUERY_STRING: "a=1",
    HTTP_USER_AGENT: "probe",
    GREETING: "hello",
  });
  expect(Object.keys(variables).filter((name) => /^(HOME|VITEST|HTTP_AUTHORIZATION)$/.test(name))).toEqual([]);
});

it("wraps the output in the skin, with a nonce that the policy allows", async () => {
  program(
    "page",
    `printf 'Status: 418\\nSet-Cookie: a=1\\n\\n<div class="fossil-doc" data-title="Tea"><script nonce="%s"></script>%s</div>' "$FOSSIL_NONCE" "$(cat)"`,
  );
  const { status, headers, cookies, text } = await site.post("/ext/page", { brew: "oolong" });
  expect([status, cookies]).toEqual([418, ["a=1"]]);
  expect(text).toMatch(/<title>[^<]*Tea.*brew=oolong/s);
  expect(headers["content-security-policy"]).toContain(`'nonce-${/nonce="(\w+)"/.exec(text)[1]}'`);
});

it("follows a program's redirect", async () => {
  program("away", "printf 'Location: /elsewhere\\n\\n'");
  expect(await site.get("/ext/away")).toMatchObject({ status: 302, headers: { location: "/elsewhere" } });
});

it("names a program that prints no headers, and logs its complaint", async () => {
  program("broken", "echo 'no such table' >&2; echo oops");
  const { status, text } = await site.get("/ext/broken");
  expect([status, text]).toEqual([500, expect.stringContaining("The extension broken did not begin")]);
  expect(site.logged.join()).toContain("no such table");
});

it("ends a program and its children at the time limit", async () => {
  program("slow", "sleep 600 & echo $! > child; wait");
  const { status, text } = await site.get("/ext/slow");
  expect([status, text]).toEqual([503, expect.stringContaining("The extension slow was ended")]);
  const state = `/proc/${readFileSync(join(extroot, "child"), "utf8").trim()}/stat`;
  await vi.waitFor(() => expect(existsSync(state) && !readFileSync(state, "utf8").includes(") Z ")).toBe(false));
});
