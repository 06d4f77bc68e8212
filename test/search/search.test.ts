import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { Repository } from "../../src/repo/repository.ts";
import { communitySite } from "../support/community.ts";
import { addArtifact, checkIn } from "../support/history.ts";
import { addUser, newRepository } from "../support/site.ts";

let clock = 1.5e12;
const addPage = ({ repo }, name, text, visibility = "public") =>
  addArtifact(repo, { kind: "wiki", name, text, mimetype: "text/x-markdown", date: clock++ }, visibility);

async function siteWithEveryKind() {
  const site = communitySite();
  addPage(site, "Home", "A quokka");
  addArtifact(site.repo, { kind: "technote", id: "e".repeat(40), eventDate: 1e12, comment: "Note", text: "quokka" });
  checkIn(site.repo, { files: { "a.md": "# Guide\nquokka", "a.c": "quokka" }, comment: "Feed the quokka" });
  await site.submit("bob", "/tktnew", { title: "Crash", content: "quokka" });
  await site.submit("bob", "/forume1", { title: "Hello", content: "quokka" });
  return site;
}

const familiesOf = (hits) => hits.map((hit) => /\w+/.exec(hit)[0]).sort();

describe("what is searched", () => {
  it("finds every kind, each by a link that shows the word, and writes nothing to the repository", async () => {
    const site = await siteWithEveryKind();
    const before = readFileSync(site.repo.path);
    const hits = await site.find("quokka");
    expect(familiesOf(hits)).toEqual(["doc", "forumpost", "info", "technote", "tktview", "wiki"]);
    expect(readFileSync(site.repo.path).equals(before)).toBe(true);
    for (const hit of hits) {
      expect(await site.read(hit.split("#")[0]), hit).toContain("quokka");
    }
  });

  it("narrows by address, by capability and by setting", async () => {
    const site = await siteWithEveryKind();
    for (const [path, link] of [
      ["wikisrch", "wiki?"],
      ["docsrch", "doc/"],
      ["tktsrch", "tktview/"],
    ]) {
      expect(await site.read(`/${path}?s=quokka`)).toMatch(new RegExp(`>1 result<.*href="/code/${link}`, "s"));
    }
    expect((await site.get("/forum?s=quokka")).headers.location).toBe("/code/search?s=quokka&y=f");
    addUser(site.repo, "nobody", "jr");
    site.repo.config.set("search-technote", "off");
    expect(familiesOf(await site.find("quokka"))).toEqual(["tktview", "wiki"]);
    expect(await site.read("/search?s=quokka&y=e")).toContain("switched off");
    expect((await site.get("/search?s=quokka&y=c")).status).toBe(302);
    expect((await site.get("/search?y=q")).status).toBe(400);
  });

  it.each(["docs", "release/docs"])("follows doc-branch %s and doc-glob", async (branch) => {
    const site = communitySite();
    checkIn(site.repo, { files: { "a.md": "Nothing" } });
    checkIn(site.repo, { branch, files: { "a.md": "A wombat", "b.rst": "A wombat" } });
    expect(await site.find("wombat")).toEqual([]);
    site.repo.config.set("doc-branch", branch);
    const hits = await site.find("wombat");
    expect(hits).toHaveLength(1);
    expect(await site.read(hits[0])).toContain("A wombat");
    site.repo.config.set("doc-glob", "*.md,*.rst");
    expect(await site.find("wombat")).toHaveLength(2);
  });

  it("reads documents as people save them, and only their visible text", async () => {
    const site = communitySite();
    const files = {
      "wide.md": Buffer.from("\ufeffcafé", "utf16le"),
      "OLD.TXT": Buffer.from("café", "latin1"),
      "page.html": "<script>café</script><p class='café'>Tea",
      "binary.txt": Buffer.from("\0\0\0café"),
    };
    checkIn(site.repo, { files });
    expect((await site.find("cafe")).sort()).toEqual(["/doc/trunk/OLD.TXT", "/doc/trunk/wide.md"]);
  });

  it("keeps private check-ins, their documents and private pages from others", async () => {
    const site = communitySite();
    checkIn(site.repo, { files: { "a.md": "Nothing" } });
    checkIn(site.repo, { files: { "a.md": "Secret" }, comment: "Secret", branch: "plans", private: true });
    site.repo.config.set("doc-branch", "plans");
    addPage(site, "Home", "Open");
    addPage(site, "Home", "Secret", "private");
    expect(familiesOf(await site.find("secret", "alice"))).toEqual(["doc", "info", "wiki"]);
    expect(await site.find("secret", "bob")).toEqual([]);
    expect((await site.get("/search/suggestions.json?s=secr")).json()).toEqual([]);
    expect(await site.find("open")).toEqual(["/wiki?name=Home"]);
  });
});

describe("matching", () => {
  const site = communitySite();
  const TEXTS = {
    Zebra: "Striped",
    Herd: "A zebra, a zebra and another zebra",
    Japanese: "東京タワーへ行きます。Fossilを使う",
    Korean: "데이터베이스에서 검색합니다",
    Thai: "ภาษาไทยไม่มีช่องว่าง",
    Hindi: "हिन्दी भाषा",
    Greek: "ΟΔΥΣΣΕΎΣ",
    Russian: "Привет, мир",
    Hebrew: "שָׁלוֹם",
    Latin: "Crème bru\u0302lée, Straße, Łódź, İstanbul, ﬁnal",
    Code: "Call `open_file()` NOT near 🦓 merging",
    Long: `${"Filler comes first. ".repeat(60)}An emu alone. ${"More filler. ".repeat(40)}The \\<b> emu met a yak.`,
  };
  beforeAll(() => {
    for (const [name, text] of Object.entries(TEXTS)) {
      addPage(site, name, text);
    }
  });

  it.each(
    Object.entries({
      zebra: "Zebra,Herd",
      東京: "Japanese",
      京東: "",
      ﾀﾜｰ: "Japanese",
      ＦＯＳＳＩＬ: "Japanese",
      ["검색".normalize("NFD")]: "Korean",
      ช่องว่าง: "Thai",
      हिन्दी: "Hindi",
      οδυσσευς: "Greek",
      ПРИВЕТ: "Russian",
      שלום: "Hebrew",
      "creme BRÛLÉE strasse lodz istanbul final": "Latin",
      "open_file(": "Code",
      "NOT NEAR": "Code",
      "🦓": "Code",
      merg: "Code",
      '"merg"': "",
      '"another zebra"': "Herd",
      "“zebra another”": "",
      "zebra yak": "",
    }),
  )("%s finds %j", async (words, names) => {
    expect((await site.find(words)).map((hit) => hit.split("=")[1]).join()).toBe(names);
  });

  it("shows the passage with the most terms, as it was written", async () => {
    expect(await site.read("/search?s=emu+yak")).toContain("The &lt;b&gt; <mark>emu</mark> met a <mark>yak</mark>.");
    expect(await site.read("/search?s=creme")).toContain("<mark>Crème</mark> brûlée");
    expect(await site.read(`/search?s=${encodeURIComponent("東京")}`)).toContain("<mark>東京</mark>タワー");
  });

  it("pages the results", async () => {
    expect(await site.find("zebra", undefined, "&n=1&x=1")).toEqual(["/wiki?name=Herd"]);
    expect(await site.read("/search?s=zebra&n=1")).toMatch(/2 results.*s=zebra&amp;n=1&amp;x=1/s);
  });

  it("suggests from an unfinished word", async () => {
    const [first] = (await site.get("/search/suggestions.json?s=ze")).json();
    expect(first).toEqual({ kind: "wiki", title: "Zebra", url: "/code/wiki?name=Zebra" });
  });

  it("takes any text as a query, up to a limit", async () => {
    const piece = fc.oneof(
      fc.constantFrom(...'" * ( ) : ^ - + { AND OR NEAR zebra \0 \u0301 ⑴ ﷺ'.split(" "), " "),
      fc.string({ unit: "binary" }),
    );
    const query = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(""));
    await fc.assert(
      fc.asyncProperty(query, async (words) => void (await site.find(words))),
      { seed: 1, numRuns: 150 },
    );
    expect((await site.get(`/search?s=${"a".repeat(1001)}`)).status).toBe(413);
  });
});

describe("the index", () => {
  it("follows edits, deletions and amended comments, and drops what no one can find", async () => {
    const site = communitySite();
    addPage(site, "Home", "walrus");
    const { hash } = checkIn(site.repo, { files: { "a.md": "walrus" }, comment: "walrus" });
    expect(await site.find("walrus")).toHaveLength(3);
    addPage(site, "Home", "narwhal");
    addArtifact(site.repo, {
      kind: "control",
      tags: [{ action: "+", name: "comment", target: hash, value: "narwhal" }],
    });
    checkIn(site.repo, { files: { "a.md": null } });
    expect(await site.find("walrus")).toEqual([]);
    expect(await site.find("narwhal")).toHaveLength(2);
    addPage(site, "Home", "");
    expect(await site.find("narwhal")).toEqual([`/info/${hash}`]);
    expect(site.repo.cache.attempt((sql) => sql.value("SELECT count(*) FROM search_entry"))).toBe(2);
  });

  it("reads only what has changed", async () => {
    const site = communitySite();
    const old = addPage(site, "Old", "walrus");
    await site.find("walrus");
    addPage(site, "New", "walrus");
    const read = [];
    const original = site.repo.blobs.artifact.bind(site.repo.blobs);
    site.repo.blobs.artifact = (name, kind) => read.push(name) && original(name, kind);
    expect(await site.find("walrus")).toHaveLength(2);
    expect(read).toHaveLength(1);
    expect(read).not.toContain(old.hash);
  });

  it("gives the same results with the cache off, out of reach, deleted or damaged", async () => {
    const { repo, find } = await siteWithEveryKind();
    const expected = await find("quokka");
    repo.cache.close();
    const file = `${repo.path}.shale-cache`;
    for (const [cache, harm] of [
      [false],
      ["/dev/null/cache"],
      [undefined, () => rmSync(file)],
      [undefined, () => writeFileSync(file, "x".repeat(9000))],
    ]) {
      harm?.();
      const other = communitySite(Repository.open(repo.path, { cache }));
      expect(await other.find("quokka")).toEqual(expected);
      addPage(other, "Home", "A numbat");
      expect(await other.find("numbat")).toEqual(["/wiki?name=Home"]);
      addPage(other, "Home", "A quokka");
      other.repo.close();
    }
  });

  it("is not misled by another repository put in the first one's place", async () => {
    const [first, second] = ["walrus", "narwhal"].map((text) => {
      const repo = newRepository();
      addPage({ repo }, "Home", text);
      return repo;
    });
    expect(await communitySite(first).find("walrus")).toHaveLength(1);
    first.close();
    copyFileSync(second.path, first.path);
    expect(await communitySite(Repository.open(first.path)).find("walrus")).toEqual([]);
  });

  it("leaves out a damaged text and finds the rest", async () => {
    const site = communitySite();
    checkIn(site.repo, { files: { "a.md": "walrus one", "b.md": "walrus number two" } });
    site.repo.sql.run("UPDATE blob SET content = x'00000009ff' WHERE size = 10");
    expect(await communitySite(Repository.open(site.repo.path)).find("walrus")).toEqual(["/doc/trunk/b.md"]);
  });
});
