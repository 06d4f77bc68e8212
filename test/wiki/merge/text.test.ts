import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { countClashes, formatClash, parseClashes, resolveClashes } from "../../../src/wiki/merge/clashes.ts";
import { mergeTexts } from "../../../src/wiki/merge/text.ts";
import { propertyRuns } from "../../support/property.ts";

const NOON = Date.parse("2026-03-01T12:00:00Z");

function merge(base, earlier, later, [first, second] = ["ann", "ben"]) {
  return mergeTexts(
    base,
    { text: earlier, user: first, date: NOON },
    { text: later, user: second, date: NOON + 60_000 },
  );
}

const passagesIn = (text) =>
  parseClashes(text).flatMap((segment) => segment.passages?.map(({ user, text }) => [user, text]) ?? []);

describe("a clean merge", () => {
  it.each([
    ["different lines", "one\ntwo\nthree\n", "ONE\ntwo\nthree\n", "one\ntwo\nTHREE\n", "ONE\ntwo\nTHREE\n"],
    ["neighbouring lines", "one\ntwo\n", "ONE\ntwo\n", "one\nTWO\n", "ONE\nTWO\n"],
    ["different words of a line", "a red big hat", "a blue big hat", "a red big cap", "a blue big cap"],
    ["neighbouring words", "red hat", "blue hat", "red cap", "blue cap"],
    ["the same change twice", "a\nb\n", "a\nB\n", "a\nB\n", "a\nB\n"],
    ["lines inserted at one place", "a\nz\n", "a\nx\nz\n", "a\ny\nz\n", "a\nx\ny\nz\n"],
    ["lines added after an unfinished one", "a", "a\nx", "a\ny", "a\nx\ny"],
    ["words inserted at one place", "Ann.", "Ann, Ben.", "Ann, Cy.", "Ann, Ben, Cy."],
    ["words that would otherwise fuse", "()", "(x)", "(y)", "(x y)"],
    ["an insertion that the other includes", "a\n", "a\nx\n", "a\nx\ny\n", "a\nx\ny\n"],
    ["one insertion, wrapped in two ways", "a\n", "a\nx y\nz\n", "a\nx\ny z\n", "a\nx\ny z\n"],
    ["one insertion beside another change", "a\nb c\n", "a\nx\nb c\n", "a\nx\nb C\n", "a\nx\nb C\n"],
    ["a rewrapped paragraph", "a b c\nd e f\n", "a b\nc d\ne f\n", "a b X Y e f\n", "a b\nX Y\ne f\n"],
    ["CRLF on one side", "one\ntwo\n", "ONE\ntwo\n", "one\r\ntwo\r\nthree\r\n", "ONE\ntwo\nthree\n"],
    ["a byte-order mark", "one\n", "top\none\n", "\ufeffone\ntwo\n", "top\none\ntwo\n"],
    ["text without spaces", "今日は晴れです", "明日は晴れです", "今日は雨です", "明日は雨です"],
    ["words that name object properties", "x\n", "constructor\nx\n", "x\n__proto__\n", "constructor\nx\n__proto__\n"],
    ["an empty base", "", "mine\n", "yours\n", "mine\nyours\n"],
  ])("takes in %s", (_, base, earlier, later, merged) => {
    expect(merge(base, earlier, later)).toBe(merged);
  });

  it("finds the changes among thousands of repeated lines", () => {
    const lines = Array.from({ length: 20_000 }, (_, index) => ["", "- item", "", "---"][index % 4]);
    const edited = (...changes) => changes.reduce((all, [at, line]) => all.with(at, line), lines).join("\n");
    const mine = [101, 9001, 19_001].map((at) => [at, `- mine ${at}`]);
    const yours = [5, 12_001].map((at) => [at, `- yours ${at}`]);
    expect(merge(edited(), edited(...mine), edited(...yours))).toBe(edited(...mine, ...yours));
  });
});

describe("a clash", () => {
  const clashed = merge("Meet\non Monday\nhere\n", "Meet\non Tuesday\nhere\n", "Meet\non Friday\nhere\n");

  it("is stored in the documented form", () => {
    expect(clashed.split("\n\n")).toEqual([
      "Meet",
      "(( Clash: written by ann, 2026-03-01 12:00:00 UTC ))",
      "on Tuesday",
      "(( Clash: written by ben, 2026-03-01 12:01:00 UTC ))",
      "on Friday",
      "(( End of clash ))",
      "here\n",
    ]);
  });

  it.each([
    ["two parts of one number", "v 1.5\n", "v 2.5\n", "v 1.6\n"],
    ["a line that one side removed", "a\nb c\n", "a\n", "a\nnew b c\n"],
    ["a word inside a rewritten phrase", "a b c\n", "x y z\n", "a b new c\n"],
  ])("comes of changes to %s", (_, base, earlier, later) => {
    const merged = merge(base, earlier, later);
    expect([0, 1].map((keep) => resolveClashes(merged, [{ keep }]))).toEqual([earlier, later]);
    expect(countClashes(merged)).toBe(1);
  });

  it("takes in only the rows that clash", () => {
    const merged = merge("a 1\nb 1\nc 1\n", "a 2\nb 2\nc 2\n", "a 1\nb 3\nc 1\n");
    expect(resolveClashes(merged, [{ keep: 1 }])).toBe("a 2\nb 3\nc 2\n");
  });

  it.each([
    [{ keep: 0 }, "Meet\non Tuesday\nhere\n"],
    [{ keep: "all" }, "Meet\non Tuesday\non Friday\nhere\n"],
    [{ text: "on\r\nSunday" }, "Meet\non\nSunday\nhere\n"],
    [{ text: "" }, "Meet\nhere\n"],
    [undefined, clashed],
  ])("is resolved by the choice %o", (choice, text) => {
    expect(resolveClashes(clashed, [choice])).toBe(text);
  });

  it("gains a passage, not a second level, when a third edit meets it", () => {
    const merged = merge("Meet\non Monday\nhere\n", clashed, "Meet\non Sunday\nhere\n", ["ben", "cy"]);
    expect(countClashes(merged)).toBe(1);
    expect(passagesIn(merged)).toEqual([
      ["ann", "on Tuesday\n"],
      ["ben", "on Friday\n"],
      ["cy", "on Sunday\n"],
    ]);
  });

  it("stays as it is under edits elsewhere, and goes when one side resolves it", () => {
    const above = clashed.replace("Meet", "Gather");
    expect(merge(clashed, above, `${clashed}More\n`)).toBe(`${above}More\n`);
    expect(merge(clashed, above, resolveClashes(clashed, [{ keep: 1 }]))).toBe("Gather\non Friday\nhere\n");
  });

  it("keeps an edit to a passage that someone else has discarded meanwhile", () => {
    const merged = merge(clashed, resolveClashes(clashed, [{ keep: 0 }]), clashed.replace("Friday", "Friday noon"));
    expect(passagesIn(merged).map(([, text]) => text)).toEqual(["on Tuesday\n", "on Friday noon\n"]);
  });

  it("is plain text if its end is missing", () => {
    expect(countClashes(clashed.replace("(( End of clash ))", ""))).toBe(0);
  });
});

describe("for any texts", () => {
  const line = fc.array(fc.constantFrom("a", "b", "cat", "-", ".", " ", " "), { maxLength: 5 }).map((s) => s.join(""));
  const text = fc.array(line, { maxLength: 8 }).map((lines) => lines.map((each) => `${each}\n`).join(""));

  it("a side that changed nothing has no effect", () => {
    const property = fc.property(text, text, (base, edited) => {
      expect([merge(base, base, edited), merge(base, edited, base), merge(base, edited, edited)]).toEqual([
        edited,
        edited,
        edited,
      ]);
    });
    fc.assert(property, propertyRuns());
  });

  it("a stored clash reads back exactly, whatever stands around it and whoever wrote it", () => {
    const passage = fc.record({ user: fc.stringMatching(/^[a-z(),<* ]{1,12}$/), date: fc.constant(NOON), text });
    const clash = fc.array(passage, { minLength: 2, maxLength: 4 }).map((passages) => ({ passages }));
    const property = fc.property(text, clash, text, clash, text, (...parts) => {
      const stored = parts.map((part) => (typeof part === "string" ? part : formatClash(part))).join("");
      expect(parseClashes(stored)).toEqual(parts.filter((part) => part !== ""));
    });
    fc.assert(property, propertyRuns());
  });
});
