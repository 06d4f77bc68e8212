import { describe, expect, it } from "vitest";
import { addArtifact, checkIn } from "../../support/history.ts";
import { addUser } from "../../support/site.ts";
import { wikiSite, wordsOf } from "../../support/wiki-site.ts";

describe("a wiki page", () => {
  it("is shown by a name in the query or in the path", async () => {
    const site = wikiSite();
    await site.write("Ops/Backup", "Every **night**");
    for (const target of ["/wiki?name=Ops%2FBackup", "/wiki/Ops/Backup"]) {
      expect((await site.get(target)).text).toContain("Every <strong>night</strong>");
    }
  });

  it("never puts its name in the path of a link, where Apache refuses %2F", async () => {
    const site = wikiSite();
    await site.write("Ops/Backup", "text");
    const { text } = await site.get("/wiki/Ops/Backup", { as: "bob" });
    expect(text).toContain('href="/code/wikiedit?name=Ops%2FBackup"');
    expect(text).toContain('href="/code/whistory?name=Ops%2FBackup"');
    expect(text).not.toMatch(/href="[^"?]*%2F/);
  });

  it("takes a plus literally first, and then as a space", async () => {
    const site = wikiSite();
    await site.write("C++", "the language");
    await site.write("Trip notes", "the trip");
    expect((await site.get("/wiki/C++")).text).toContain("the language");
    expect((await site.get("/wiki?name=C%2B%2B")).text).toContain("the language");
    expect((await site.get("/wiki/Trip+notes")).text).toContain("the trip");
  });

  it("is reached by an equivalent spelling, and keeps its own", async () => {
    const site = wikiSite();
    await site.write("Caf\u00e9", "menu");
    const { text } = await site.get(`/wiki/${encodeURIComponent("Cafe\u0301")}`);
    expect(text).toContain("menu");
    expect(text).toContain("name=Caf%C3%A9");
  });

  it("offers a near match before it offers to create a missing page", async () => {
    const site = wikiSite();
    await site.write("DNS Setup", "text");
    const reply = await site.get("/wiki?name=dns+setup", { as: "bob" });
    expect(reply.status).toBe(404);
    expect(wordsOf(reply)).toMatch(/Did you mean DNS Setup\?.*Create this page/);
  });

  it("shows an earlier version by its hash, and says so", async () => {
    const site = wikiSite();
    const [first] = await site.write("A", "first", "second");
    expect(wordsOf(await site.get(`/wiki?name=A&id=${first.slice(0, 10)}`))).toMatch(
      /See the page as it is now.*first/,
    );
    expect((await site.get("/wiki?name=A&id=0000")).status).toBe(404);
  });

  it("can be had without its tabs, or without the skin", async () => {
    const site = wikiSite();
    await site.write("A", "text");
    expect((await site.get("/wiki/A?nsm")).text).not.toContain("/whistory");
    const popup = await site.get("/wiki/A?popup");
    expect(wordsOf(popup).trim()).toBe("text");
    expect(popup.headers["content-security-policy"]).toContain("script-src");
  });

  it("does not repeat its name as a heading", async () => {
    const site = wikiSite();
    await site.write("Guide", "# Guide\n\nText");
    expect((await site.get("/wiki/Guide")).text.match(/<h1/g)).toHaveLength(1);
  });

  it("leads to the pages above and below it", async () => {
    const site = wikiSite();
    await site.write("Ops/Db", "text");
    await site.write("Ops/Db/Backup", "text");
    expect((await site.get("/wiki/Ops/Db")).text).toContain('href="/code/wiki?name=Ops%2FDb%2FBackup">Backup<');
    const { text } = await site.get("/wiki/Ops/Db/Backup");
    expect(text).toMatch(/href="\/code\/wcontent\?under=Ops">Ops<.*href="\/code\/wiki\?name=Ops%2FDb">Db</s);
  });

  it("stays hidden when it is private", async () => {
    const site = wikiSite();
    const { hash } = addArtifact(site.repo, { kind: "wiki", name: "Plan", text: "secret words" }, "private");
    for (const target of ["/wiki/Plan", `/wiki?id=${hash}`, `/winfo/${hash}`, `/wdiff?id=${hash}`, "/wblame/Plan"]) {
      expect((await site.get(target, { as: "bob" })).status, target).toBe(404);
      expect((await site.get(target, { as: "alice" })).text, target).toContain("secret words");
    }
    expect((await site.get("/wcontent?all")).text).not.toContain("Plan");
  });

  it("keeps markup in its name and its comment as text on every page", async () => {
    const site = wikiSite();
    const name = `<i x>"'&/<u x>`;
    await site.save(name, "text", { comment: "<u x>" });
    const query = encodeURIComponent(name);
    const { hash } = site.page(name);
    const byName = "wiki wikiedit wikiappend whistory wblame wlinks wikirename wikidelete wikiresolve".split(" ");
    const others = ["/wcontent", "/worphans", "/", `/winfo/${hash}`, `/wdiff?id=${hash}`, `/attachlist?page=${query}`];
    for (const target of [...byName.map((path) => `/${path}?name=${query}`), ...others]) {
      const reply = await site.get(target, { as: "bob" });
      expect(reply.status, target).toBe(200);
      expect(reply.text, target).not.toMatch(/<[iu] x>/);
    }
  });
});

describe("the list of pages", () => {
  it("is a tree, in the order that people expect", async () => {
    const site = wikiSite();
    for (const name of ["week 10", "Week 2", "Ops/Backup", "\u00c9cole", "http://x/"]) {
      await site.write(name, "text");
    }
    const labels = [...(await site.get("/wcontent")).text.matchAll(/<div data-item><a[^>]*>([^<]*)/g)];
    expect(labels.map(([, label]) => label)).toEqual([
      "\u00c9cole",
      "http://x/",
      "Ops/",
      "Backup",
      "Week 2",
      "week 10",
    ]);
  });

  it("filters by a part of the name, and shows deleted pages on request", async () => {
    const site = wikiSite();
    await site.write("Apples", "text");
    await site.write("Pears", "text", "");
    expect(wordsOf(await site.get("/wfind?title=PPL"))).toContain("Apples");
    expect(wordsOf(await site.get("/wfind?title=x"))).not.toContain("Apples");
    expect(wordsOf(await site.get("/wiki"))).not.toContain("Pears");
    expect(wordsOf(await site.get("/wcontent?all"))).toContain("Pears deleted");
  });
});

describe("the home page", () => {
  it("is the wiki page named after the project", async () => {
    const site = wikiSite();
    await site.write("Test Project", "Welcome in");
    for (const target of ["", "/", "/home", "/index"]) {
      expect((await site.get(target)).text).toContain("Welcome in");
    }
  });

  it.each([
    ["/doc/tip/a b.md", "/code/doc/tip/a%20b.md"],
    ["wiki?name=A%20B", "/code/wiki?name=A%20B"],
    ["//elsewhere.test/", "/code/elsewhere.test/"],
    ["/home", undefined],
  ])("follows the index-page %s, within the site and never to itself", async (setting, location) => {
    const site = wikiSite();
    site.repo.config.set("index-page", setting);
    expect((await site.get("/")).headers.location).toBe(location);
  });

  it("is the README and the wiki's pages if nobody has written one", async () => {
    const site = wikiSite();
    expect(wordsOf(await site.get("/"))).toContain("no home page yet");
    checkIn(site.repo, { files: { "Readme.md": "# Tool\n\nSee [the guide](docs/guide.md)." } });
    await site.write("Notes", "text");
    const reply = await site.get("/");
    expect(reply.text).toContain('href="/code/doc/trunk/docs/guide.md"');
    expect(wordsOf(reply)).toContain("In the wikiNotes");
  });

  it("shows only what the visitor may read", async () => {
    const site = wikiSite();
    checkIn(site.repo, { files: { README: "from the files" } });
    await site.write("Notes", "text");
    addUser(site.repo, "nobody", "j");
    expect((await site.get("/")).text).not.toContain("from the files");
    addUser(site.repo, "nobody", "o");
    expect((await site.get("/")).text).not.toContain("Notes");
    addUser(site.repo, "nobody", "");
    expect((await site.get("/")).headers.location).toContain("/code/login");
  });
});
