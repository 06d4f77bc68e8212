import { describe, expect, it } from "vitest";
import { renamePage } from "../../src/wiki/rename.ts";
import { fossil } from "../support/fossil.ts";
import { checkIn } from "../support/history.ts";
import { expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { newRepository } from "../support/site.ts";
import { testWiki } from "../support/wiki.ts";
import { expectSameInClone, expectSixteenEditsToLast, writeEveryKind } from "../support/wiki-writes.ts";

const stockPage = (repo, target) =>
  fossil(["http", repo.path, "--nojail", "--ipaddr", "192.0.2.1"], { input: `GET ${target} HTTP/1.0\r\n\r\n` });

function repository(hasSearchIndex) {
  const repo = newRepository();
  checkIn(repo, { files: { README: "Hello" } });
  if (hasSearchIndex) {
    fossil(["fts-config", "enable", "w", "-R", repo.path]);
    fossil(["fts-config", "index", "on", "-R", repo.path]);
  }
  return repo;
}

describeWith(["fossil"], "stock Fossil", () => {
  describe.each([
    ["without its search index", false],
    ["with its search index", true],
  ])("%s", (_, hasSearchIndex) => {
    it("shows all of sixteen simultaneous edits", { timeout: 120_000 }, async () => {
      const repo = repository(hasSearchIndex);
      await expectSixteenEditsToLast(repo);
      expectSound(repo.path);
    });

    it("finds every kind of write sound, and clones the same pages", () => {
      const repo = repository(hasSearchIndex);
      writeEveryKind(repo);
      expectSound(repo.path);
      expectSameInClone(repo);
    });
  });

  it("finds a merged edit through its search index", () => {
    const { repo, save } = testWiki(repository(true));
    const base = save("bob", "Zoo", "lion\n\ntiger\n").page;
    save("bob", "Zoo", "zebra\n\ntiger\n", base);
    save("carol", "Zoo", "lion\n\nokapi\n", base);
    const isFound = (word) => stockPage(repo, `/search?y=w&s=${word}`).includes("name=Zoo");
    expect(["zebra", "okapi", "lion"].map(isFound)).toEqual([true, true, false]);
  });

  it.each(["text/x-markdown", "text/x-fossil-wiki", "text/plain"])("shows a clash in %s in plain words", (mimetype) => {
    const { repo, save } = testWiki();
    const base = save("alice", "Meeting", "Before\nMonday\nAfter\n", undefined, { mimetype }).page;
    save("bob", "Meeting", "Before\nTuesday\nAfter\n", base);
    save("carol", "Meeting", "Before\nFriday\nAfter\n", base);
    const page = stockPage(repo, "/wiki?name=Meeting&popup");
    const paragraphs = /Before.*After/s.exec(page)[0].split(mimetype === "text/plain" ? "\n\n" : "<p>");
    expect(paragraphs.map((each) => each.replace(/<.*?>|, \d.* UTC/g, "").trim())).toEqual([
      "Before",
      "(( Clash: written by bob ))",
      "Tuesday",
      "(( Clash: written by carol ))",
      "Friday",
      "(( End of clash ))",
      "After",
    ]);
  });

  it("follows a rename's pointer as a link", () => {
    const { repo, as, save } = testWiki();
    save("bob", "Old", "The text");
    renamePage(as("bob"), { from: "Old", to: "C++ (é) [*new*] & <b>" });
    const [, href, label] = /moved to <a href="(.*?)">(.*?)<\/a>/.exec(stockPage(repo, "/wiki?name=Old"));
    expect(label).not.toMatch(/<(b|em)>/);
    expect(stockPage(repo, href)).toContain("The text");
  });
});
