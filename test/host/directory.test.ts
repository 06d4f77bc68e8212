import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { makeProject, testHost } from "../support/host.ts";
import { scratchFolder } from "../support/scratch.ts";

const tree = scratchFolder();
const at = (name) => join(tree, name);
const hostWith = (...lines) => testHost([`directory: ${tree}`, ...lines]);
const linksOf = (page) => [...page.matchAll(/<td><a href="\/code([^"]+)"/g)].map((match) => match[1]);
const rowOf = (page, name) => page.split("\n").find((line) => line.includes(`<td>${name}</td>`));

beforeAll(() => {
  makeProject(at("a.fossil"), "Zebra", { settings: { "project-description": "Stripes <all> over" } });
  makeProject(at("a/y.fossil"), "Under a");
  makeProject(at("A/z.fossil"), "Under A");
  makeProject(at("my repo.fossil"), "Spaced", { date: Date.UTC(2025, 4, 6, 7, 8) });
  makeProject(at("é.fossil"), "Accented");
  makeProject(at("50% #1?.fossil"), "Marks");
  makeProject(at("team/deep/B.fossil"), "Deep");
  makeProject(at(".secret.fossil"), "Dot file");
  makeProject(at(".hidden/c.fossil"), "Dot folder");
  writeFileSync(at("y.fossil"), "Not a repository.\n".repeat(100));
  symlinkSync(tree, at("team/loop"));
});

describe("routing in a directory", () => {
  it("moves the repository's name into the mount point", async () => {
    const { status, text } = await hostWith().get("/team/deep/B/wiki?name=Deep");
    expect(status).toBe(200);
    expect(text).toContain("Welcome to Deep.");
    expect(text).toContain('href="/code/team/deep/B/style.css');
  });

  it.each([
    "/",
    "/none/home",
    "/a.fossil/home",
    "/.secret/home",
    "/.hidden/c/home",
    "/team/../a/home",
    "/a%00/home",
    "/a/y/home",
  ])("has nothing at %s", async (path) => {
    const { status, text } = await hostWith().get(path);
    expect(status).toBe(404);
    expect(text).not.toContain(tree);
  });

  it.each([
    ["https://example.org/gone", "https://example.org/gone"],
    ["/gone", "/gone"],
    ["a/home", "/code/a/home"],
  ])("follows notfound: %s", async (notfound, location) => {
    expect(await hostWith(`notfound: ${notfound}`).get("/none")).toMatchObject({ status: 302, headers: { location } });
  });
});

describe("the repository list", () => {
  const list = async (target, ...lines) => (await hostWith("repolist", ...lines).get(target)).text;

  it("links every repository that can be reached, and each link opens", async () => {
    const host = hostWith("repolist");
    const links = linksOf((await host.get("")).text);
    expect(links).toEqual(["/50%25%20%231%3F/home", "/a/home", "/my%20repo/home", "/team/deep/B/home", "/%C3%A9/home"]);
    for (const link of links) {
      expect((await host.get(link)).text).toContain("Welcome to");
    }
  });

  it("lists shadowed and faulty files unlinked, with the reason", async () => {
    const page = await list("/");
    expect(rowOf(page, "a/y")).toContain("Shadowed by a.fossil");
    expect(rowOf(page, "A/z")).toContain("Shadowed by a.fossil");
    expect(rowOf(page, "y")).toContain("not a Fossil repository");
    expect(page).not.toMatch(/Dot f|secret/);
  });

  it("shows the project and its last activity, and the description on request", async () => {
    expect(await list("/")).toMatch(/Spaced.*2025-05-06 07:08/);
    expect(await list("/")).not.toContain("Stripes");
    const page = await list(
      "/",
      "setenv: FOSSIL_REPOLIST_SHOW description,login-group",
      "setenv: FOSSIL_REPOLIST_TITLE Team projects",
    );
    expect(page).toContain("Stripes &lt;all&gt; over");
    expect(page).toContain("Login group");
    expect(page).toMatch(/<title>[^<]*Team projects/);
  });

  it("filters and sorts", async () => {
    expect(linksOf(await list("/?q=ZEB"))).toEqual(["/a/home"]);
    expect(linksOf(await list("/?sort=activity"))[0]).toBe("/my%20repo/home");
    expect(linksOf(await list("/?sort=project")).at(-1)).toBe("/a/home");
    expect((await hostWith("repolist").get("/?sort=size")).status).toBe(400);
  });

  it("serves the style sheet and scripts that it links to", async () => {
    const host = hostWith("repolist");
    const sheet = /href="\/code(\/style\.css[^"]*)"/.exec((await host.get("/")).text)[1];
    expect((await host.get(sheet)).text).toContain(".repolist");
    expect((await host.get("/builtin/repolist.js")).status).toBe(200);
  });

  it("wears the skin of a repository with repolist-skin, which 2 also hides", async () => {
    const folder = scratchFolder();
    makeProject(join(folder, "look.fossil"), "Look", {
      settings: { "repolist-skin": "2", header: "<p>Lent header</p>" },
    });
    makeProject(join(folder, "plain.fossil"), "Plain");
    const { text } = await testHost([`directory: ${folder}`, "repolist"]).get("/");
    expect(text).toContain("Lent header");
    expect(linksOf(text)).toEqual(["/plain/home"]);
  });

  it("shows a replaced repository at once", async () => {
    const folder = scratchFolder();
    const host = testHost([`directory: ${folder}`, "repolist"]);
    copyFileSync(at("a.fossil"), join(folder, "p.fossil"));
    await new Promise((resolve) => setTimeout(resolve, 100));
    expect((await host.get("/")).text).toContain("Zebra");
    copyFileSync(at("é.fossil"), join(folder, "p.fossil"));
    expect((await host.get("/")).text).toContain("Accented");
  });
});

describe("files:", () => {
  beforeAll(() => {
    mkdirSync(at("pub"));
    for (const name of [
      "pub/f.txt",
      "pub/f.css",
      "pub/.env.txt",
      "pub/a.fossil.txt",
      "pub/x.shale-cache",
      "pub/x.db-journal",
    ]) {
      writeFileSync(at(name), "plain");
    }
    copyFileSync(at("a.fossil"), at("pub/backup.txt"));
    symlinkSync(at("a.fossil"), at("pub/link.txt"));
  });

  it("sends a file that matches, with its type", async () => {
    const host = hostWith("files: *.txt");
    expect(await host.get("/pub/f.txt")).toMatchObject({
      text: "plain",
      headers: { "content-type": "text/plain; charset=utf-8" },
    });
    expect((await host.get("/pub/f.css")).status).toBe(404);
  });

  it.each([
    "a.fossil",
    "pub/a.fossil.txt",
    "pub/backup.txt",
    "pub/link.txt",
    "pub/x.shale-cache",
    "pub/x.db-journal",
    "pub/.env.txt",
  ])("never sends %s", async (name) => {
    expect((await hostWith("files: *").get(`/${name}`)).status).toBe(404);
  });
});
