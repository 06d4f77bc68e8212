import { describe, expect, it } from "vitest";
import { addArtifact } from "../../support/history.ts";
import { actionOf, wikiSite, wordsOf } from "../../support/wiki-site.ts";

async function merged() {
  const site = wikiSite();
  const [base] = await site.write("A", "one\n\ntwo\n\nthree\n");
  await site.save("A", "ONE\n\ntwo\n\nthree\n", { as: "alice", comment: "Shout first" });
  await site.save("A", "one\n\ntwo\n\nTHREE\n", { as: "carol", base });
  return { site, base };
}

describe("a page's history", () => {
  it("has a row with a piece of the graph for each version", async () => {
    const { site } = await merged();
    const reply = await site.get("/whistory?name=A");
    expect(reply.text.match(/class="graph-cell">\s*<[^>]*has-node/g)).toHaveLength(4);
    expect(wordsOf(reply)).toMatch(/4 versions.*current merge.*Shout first/);
    expect((await site.get("/whistory?name=B")).status).toBe(404);
  });

  it("comes in parts when it is long", async () => {
    const site = wikiSite();
    const hashes = [];
    site.repo.transaction(() => {
      for (let date = 1; date <= 101; date++) {
        const version = { kind: "wiki", name: "A", text: `v${date}`, date, parents: hashes.slice(-1) };
        hashes.push(addArtifact(site.repo, version).hash);
      }
    });
    const first = await site.get("/whistory?name=A");
    expect(first.text).not.toContain(hashes[0]);
    expect(first.text).toContain("skip=100");
    expect((await site.get("/whistory?name=A&skip=100")).text).toContain(hashes[0]);
  });

  it("compares any two versions, down to the word", async () => {
    const site = wikiSite();
    const [first, , third] = await site.write("A", "the quick fox runs", "the slow fox runs", "the lazy fox runs");
    expect((await site.get(`/wdiff?id=${third}`)).text).toMatch(/<del>slow<\/del>.*<ins>lazy<\/ins>/s);
    expect((await site.get(`/wdiff?id=${third}&pid=${first}&diff=2`)).text).toContain("<del>quick</del>");
    expect((await site.get("/wdiff?name=A")).text).toContain("<ins>lazy</ins>");
    expect(wordsOf(await site.get(`/wdiff?id=${first}`))).toContain("FromNothing");
    expect((await site.get("/wdiff")).status).toBe(400);
  });

  it("names both parents of a merge", async () => {
    const { site } = await merged();
    const { hash, parents } = site.page("A");
    const { text } = await site.get(`/winfo/${hash}`);
    expect(parents.filter((parent) => text.includes(`/wdiff?pid=${parent}`))).toHaveLength(2);
  });

  it("gives each line to its author, not to the merge", async () => {
    const { site } = await merged();
    expect(wordsOf(await site.get("/wblame?name=A"))).toMatch(/alice[^a-z]*ONE ?bob[^a-z]*two[^a-z]*carol[^a-z]*THREE/);
  });

  it("declines to name the authors of too many lines", async () => {
    const site = wikiSite();
    await site.write("A", `${"\n".repeat(50_000)}end`);
    expect(wordsOf(await site.get("/wblame?name=A"))).toContain("too many lines");
  });

  it("reverts after showing what that changes", async () => {
    const { site, base } = await merged();
    const question = await site.get(`/wikirevert?id=${base}`, { as: "bob" });
    expect(question.text).toContain("THREE");
    await site.post(actionOf(question, "Revert"), {}, { as: "bob" });
    expect(site.page("A").text).toBe("one\n\ntwo\n\nthree\n");
  });
});
