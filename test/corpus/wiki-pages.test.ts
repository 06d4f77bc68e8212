import { expect, it } from "vitest";
import { Repository } from "../../src/repo/repository.ts";
import { Sight } from "../../src/repo/sight.ts";
import { listPages } from "../../src/wiki/pages.ts";
import { copyFromCorpus, corpusFile } from "../support/corpus.ts";
import { fossil } from "../support/fossil.ts";
import { expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { addUser } from "../support/site.ts";
import { actionOf, PNG, wikiSite, wordsOf } from "../support/wiki-site.ts";

function legacySite() {
  const site = wikiSite(Repository.open(copyFromCorpus("legacy.fossil")));
  site.repo.config.set("http_authentication_ok", "1");
  addUser(site.repo, "bob", "s");
  return site;
}

describeWith(["fossil"], "the wiki of a repository from 2011", () => {
  it("has every view of every page", async () => {
    const site = legacySite();
    const pages = listPages({ repo: site.repo, sight: Sight.public(site.repo) });
    expect(pages.length).toBeGreaterThan(1);
    const views = pages.flatMap(({ name, hash }) => [
      ...["wiki", "wikiedit", "whistory", "wblame", "wlinks"].map(
        (path) => `/${path}?name=${encodeURIComponent(name)}`,
      ),
      `/winfo/${hash}`,
      `/wdiff?id=${hash}`,
    ]);
    for (const target of [...views, "/", "/wcontent?all", "/wwanted", "/worphans", "/attachlist"]) {
      expect((await site.get(target, { as: "bob" })).status, target).toBe(200);
    }
  });

  it("merges Rota in one click, and takes an attachment and a technote", async () => {
    const site = legacySite();
    expect(wordsOf(await site.get("/wreview", { as: "bob" }))).toMatch(/Rota\d hidden edit/);
    const page = await site.get("/wiki/Rota", { as: "bob" });
    await site.post(actionOf(page, "Merge into the page"), {}, { as: "bob" });
    expect(wordsOf(await site.get("/wreview", { as: "bob" }))).not.toContain("Rota");
    expect((await site.upload("/attachadd?page=Rota", "a.png", PNG)).status).toBe(303);
    expect((await site.post("/technoteedit", { c: "Note", content: "text" }, { as: "bob" })).status).toBe(303);
    expectSound(site.repo.path, { original: corpusFile("legacy.fossil") });
    const exported = fossil(["wiki", "export", "Rota", "-R", site.repo.path]);
    expect(exported).toMatch(/Monday: bob.*Wednesday: carol.*Friday: alice/s);
  });
});
