import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { normalizeNewlines } from "../../src/format/text.ts";
import { Repository } from "../../src/repo/repository.ts";
import { mergeHiddenHeads } from "../../src/wiki/forks.ts";
import { pagesNeedingALook } from "../../src/wiki/links.ts";
import { countClashes } from "../../src/wiki/merge/clashes.ts";
import { mergeTexts } from "../../src/wiki/merge/text.ts";
import { copyFromCorpus, corpusFile } from "../support/corpus.ts";
import { expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { testWiki } from "../support/wiki.ts";
import { expectSameInClone, expectSixteenEditsToLast, writeEveryKind } from "../support/wiki-writes.ts";

it("merges most of 29 real pairs of edits cleanly, and many as their authors did", () => {
  const cases = JSON.parse(String(gunzipSync(readFileSync(corpusFile("merges.json.gz")))));
  const results = cases.map(({ base, ours, theirs, committed }) => {
    const merged = mergeTexts(base, { text: ours, user: "ours", date: 0 }, { text: theirs, user: "theirs", date: 1 });
    return { isClean: countClashes(merged) === 0, isEqual: merged === normalizeNewlines(committed) };
  });
  expect(results).toHaveLength(29);
  expect(results.filter(({ isClean }) => isClean).length).toBeGreaterThanOrEqual(21);
  expect(results.filter(({ isEqual }) => isEqual).length).toBeGreaterThanOrEqual(12);
});

describeWith(["fossil"], "a repository from 2011", () => {
  const open = () => Repository.open(copyFromCorpus("legacy.fossil"));
  const expectStillSound = (repo) => expectSound(repo.path, { original: copyFromCorpus("legacy.fossil") });

  it("has the three heads of its rota merged in one step", () => {
    const { repo, as } = testWiki(open());
    expect(pagesNeedingALook(as("alice"))).toEqual([{ name: "Rota", clashes: 0, hiddenHeads: 2 }]);
    const { page, clashes } = mergeHiddenHeads(as("alice"), "Rota");
    expect(page.text).toMatch(/Monday: bob.*Wednesday: carol.*Friday: alice/s);
    expect([clashes, pagesNeedingALook(as("alice"))]).toEqual([0, []]);
    expectStillSound(repo);
  });

  it("keeps all of sixteen simultaneous edits", { timeout: 120_000 }, async () => {
    const repo = open();
    await expectSixteenEditsToLast(repo);
    expectStillSound(repo);
  });

  it("stays sound after every kind of write", () => {
    const repo = open();
    writeEveryKind(repo);
    expectStillSound(repo);
    expectSameInClone(repo);
  });
});
