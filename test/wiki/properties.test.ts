import fc from "fast-check";
import { expect, it } from "vitest";
import { write } from "../../src/repo/write.ts";
import { mergeAfterPush } from "../../src/wiki/forks.ts";
import { hiddenHeads } from "../../src/wiki/heads.ts";
import { pageHistory } from "../../src/wiki/history.ts";
import { parseClashes } from "../../src/wiki/merge/clashes.ts";
import { readVersion } from "../../src/wiki/versions.ts";
import { propertyRuns } from "../support/property.ts";
import { testWiki } from "../support/wiki.ts";

const START = "# Plan\n\nthe cat sat\non the mat\n\n- item\n- item\n\nthe end\n";
const [here, mirror] = [testWiki(), testWiki()];
let pagesMade = 0;
const newName = () => `Page ${pagesMade++}`;

const anEdit = fc.record({
  from: fc.nat(),
  line: fc.nat(),
  word: fc.nat(),
  kind: fc.constantFrom("add a line", "add a paragraph", "add a word", "change a word", "remove a line"),
});

/** Edits that add text add the word `fresh`. None touches a marker, as if the author had left the clashes alone. */
function edited(text, { line, word, kind }, fresh) {
  const lines = text.split("\n");
  const at = line % lines.length;
  const words = lines[at].split(" ");
  if (kind === "add a line" || lines[at].startsWith("((")) {
    return lines.toSpliced(at, 0, fresh).join("\n");
  }
  const replacement = {
    "add a paragraph": [lines[at], "", `the ${fresh}`],
    "add a word": [words.toSpliced(word % (words.length + 1), 0, fresh).join(" ")],
    "change a word": [words.with(word % words.length, fresh).join(" ")],
    "remove a line": [],
  };
  return lines.toSpliced(at, 1, ...replacement[kind]).join("\n");
}

const freshWords = (text) => text.match(/\bw\d+\b/g) ?? [];

it("loses no added word in any graph of edits, and never nests markers", () => {
  const property = fc.property(
    fc.array(fc.tuple(anEdit, fc.boolean()), { minLength: 2, maxLength: 12, size: "max" }),
    (steps) => {
      const name = newName();
      const { as, save, put, page, repo } = here;
      const expected = new Set();
      const removed = new Set();
      save("alice", name, START);
      for (const [index, [edit, isPushed]] of steps.entries()) {
        const history = pageHistory(as("bob"), page(name)).reverse();
        const base = readVersion(repo, history[edit.from % history.length]);
        const text = edited(base.text, edit, `w${index}`);
        const count = (all, word) => freshWords(all).filter((each) => each === word).length;
        freshWords(text).forEach((word) => void expected.add(word));
        freshWords(base.text).forEach((word) => void (count(text, word) < count(base.text, word) && removed.add(word)));
        if (isPushed) {
          // From a mirror whose clock is behind.
          const { rid } = put(name, text, [base], { date: base.date + 1, user: `user${index}` });
          write(repo, {}, (writer) => mergeAfterPush(writer, [rid]));
        } else {
          save("bob", name, text, base);
        }
      }
      const final = page(name);
      expect([...expected].filter((word) => !removed.has(word) && !freshWords(final.text).includes(word))).toEqual([]);
      const texts = parseClashes(final.text).flatMap((part) => part.passages?.map(({ text }) => text) ?? [part]);
      expect(texts.join("")).not.toContain("((");
      expect(hiddenHeads(as("bob"), final)).toEqual([]);
    },
  );
  fc.assert(property, propertyRuns(120));
});

it("gives one text for edits to different places, in any order of arrival", () => {
  const paragraphs = Array.from({ length: 6 }, (_, index) => [`## Part ${index}`, "the cat sat\n- item\n- item"]);
  const order = fc.shuffledSubarray([...paragraphs.keys()], { minLength: 2 });
  const property = fc.property(order, fc.array(anEdit, { minLength: 6, maxLength: 6 }), (arrivals, edits) => {
    const textWith = (places) =>
      paragraphs
        .map(([title, body], at) => `${title}\n${places.includes(at) ? edited(body, edits[at], `w${at}`) : body}\n`)
        .join("\n");
    const name = newName();
    const base = here.save("alice", name, textWith([])).page;
    for (const place of arrivals) {
      here.save("bob", name, textWith([place]), base);
    }
    expect(here.page(name).text).toBe(textWith(arrivals));
  });
  fc.assert(property, propertyRuns(80));
});

it("makes the same merge artifact from two heads, whichever came first", () => {
  const side = fc.record({
    edits: fc.array(anEdit, { minLength: 1, maxLength: 3 }),
    delay: fc.integer({ min: 1, max: 3 }),
  });
  const property = fc.property(side, side, (...sides) => {
    const name = newName();
    const start = Date.now() - 1000;
    const hashes = [here, mirror].map(({ repo, put, page }, place) => {
      const root = put(name, START, [], { date: start });
      for (const index of [place, 1 - place]) {
        let [parent, text, date] = [root, START, start];
        for (const [step, edit] of sides[index].edits.entries()) {
          text = edited(text, edit, `w${index}${step}`);
          date += sides[index].delay;
          parent = put(name, text, [parent], { date, user: `user${index}${step}` });
        }
        write(repo, {}, (writer) => mergeAfterPush(writer, [parent.rid]));
      }
      expect(page(name).parents).toHaveLength(2);
      return page(name).hash;
    });
    expect(hashes[0]).toBe(hashes[1]);
  });
  fc.assert(property, propertyRuns(80));
});

it("makes the same merge artifact in a save as a mirror makes from the same heads", () => {
  const property = fc.property(anEdit, anEdit, (first, second) => {
    const name = newName();
    const base = here.save("alice", name, START).page;
    here.save("bob", name, edited(START, first, "w1"), base);
    const { status, page } = here.save("carol", name, edited(START, second, "w2"), base);
    fc.pre(status === "merged");
    const heads = pageHistory(here.as("bob"), page).slice(1);
    write(mirror.repo, {}, (writer) => {
      const rids = heads.map(({ rid }) => writer.addArtifact(here.repo.blobs.artifact(rid, "wiki")).rid);
      mergeAfterPush(writer, rids);
    });
    expect(mirror.page(name).hash).toBe(page.hash);
  });
  fc.assert(property, propertyRuns(50));
});
