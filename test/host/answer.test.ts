import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Repository } from "../../src/repo/repository.ts";
import { makeProject, testHost } from "../support/host.ts";
import { scratchFolder } from "../support/scratch.ts";

function hostOfProject(...lines) {
  const folder = scratchFolder();
  const hash = makeProject(join(folder, "a.fossil"), "Alpha");
  return { hash, ...testHost(["repository: a.fossil", ...lines], folder) };
}

async function expectFailure(host, target, status, cause) {
  const reply = await host.get(target);
  expect(reply.status).toBe(status);
  expect(reply.headers["content-type"]).toContain("text/html");
  expect(reply.text).not.toContain(host.folder);
  expect(readFileSync(host.log, "utf8")).toContain(cause);
}

describe("bad input gets its status, a logged cause, and no path on the page", () => {
  it("for a repository that is missing", async () => {
    const host = testHost(["repository: none.fossil"]);
    await expectFailure(host, "/home", 500, `${host.folder}/none.fossil is missing`);
  });

  it("for a mistyped property", async () => {
    const host = testHost(["repositry: a.fossil"]);
    await expectFailure(host, "/home", 500, `${host.file}:2: unknown property "repositry"; did you mean "repository"?`);
  });

  it("for a file that is no repository", async () => {
    const host = testHost(["repository: a.fossil"]);
    writeFileSync(join(host.folder, "a.fossil"), "Shopping list\n".repeat(200));
    await expectFailure(host, "/home", 500, "not a Fossil repository");
  });

  it("for a damaged blob", async () => {
    const host = hostOfProject();
    const repo = Repository.open(join(host.folder, "a.fossil"));
    repo.sql.run("UPDATE blob SET content = x'00000040deadbeef' WHERE uuid = ?", host.hash);
    repo.close();
    await expectFailure(host, "/wiki?name=Alpha", 500, `${host.hash.slice(0, 10)} is damaged`);
  });

  it("for an unknown version", async () => {
    await expectFailure(hostOfProject(), "/doc/nosuch/index.md", 404, "nosuch");
  });
});

describe("the logs", () => {
  it("keep a visitor's line breaks and escapes on one line", async () => {
    const host = hostOfProject();
    await host.get("/doc/x%0A2026-01-01%20forged%1B[2J/a.md");
    const log = readFileSync(host.log, "utf8");
    expect(log.trimEnd().split("\n")).toHaveLength(1);
    expect(log).not.toContain("\x1b");
  });

  it("describe each request under cgi-debug:, without its credentials", async () => {
    const host = hostOfProject("cgi-debug: debug.log");
    await host.get("/wiki?name=Alpha&authToken=s3cret", { headers: { cookie: "a=s3cret", "user-agent": "probe" } });
    const log = readFileSync(join(host.folder, "debug.log"), "utf8");
    expect(log).toMatch(/GET \/code\/wiki\?name=Alpha.*: 200 .*user-agent="probe"/);
    expect(log).not.toContain("s3cret");
  });
});

it("takes the menu from mainmenu:, and notices a change to it", async () => {
  const host = hostOfProject("mainmenu: menu.txt");
  writeFileSync(join(host.folder, "menu.txt"), "Handbook /doc * {}");
  expect((await host.get("/home")).text).toContain("Handbook");
  writeFileSync(join(host.folder, "menu.txt"), "Almanac /doc * {}");
  expect((await host.get("/home")).text).toContain("Almanac");
});

describe("redirect:", () => {
  const locationOf = async (host, target) => (await host.get(target)).headers.location;

  it("sends a hash to the repository that holds it", async () => {
    const host = hostOfProject(
      "redirect: missing.fossil https://m.example/%s",
      "redirect: a.fossil https://a.example/info/%s",
    );
    const prefix = host.hash.slice(0, 8);
    expect(await locationOf(host, `/${prefix}`)).toBe(`https://a.example/info/${prefix}`);
    expect(await locationOf(host, `/?name=${prefix}`)).toBe(`https://a.example/info/${prefix}`);
    expect((await host.get("/home")).status).toBe(404);
  });

  it.each([
    ["https://b.example/new", "/doc/a%20b.md?x=1", "https://b.example/new/doc/a%20b.md?x=1"],
    ["https://b.example/?moved", "/doc?x=1", "https://b.example/?moved"],
    ["https://b.example/find/%s", "/a%0D%0Ab", "https://b.example/find/a%0D%0Ab"],
    ["/", "//other.example/x", "/other.example/x"],
  ])("falls back to %s", async (url, target, location) => {
    expect(await locationOf(testHost([`redirect: * ${url}`]), target)).toBe(location);
  });
});
