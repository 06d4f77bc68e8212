// The three-way merge of two texts: by lines, then by words, and where that fails as a marked clash.
import { normalizeNewlines } from "../../format/text.ts";
import { Aligner } from "./align.ts";
import { clashOf, linesOf } from "./clash-tokens.ts";
import { type Author, formatClash, withFinalNewline } from "./clashes.ts";
import { isBlank, type Region, settle, splitRegion, type Tokens } from "./regions.ts";
import { mergeWords } from "./words.ts";

export interface Side extends Author {
  readonly text: string;
  /** Who put a passage in place of the original, if that may be someone before the side's own author. */
  authorOf?(passage: string, original: string): Author;
}

/** Must give the same text for the same arguments, anywhere and at any time. */
export type Merger = (base: string, earlier: Side, later: Side) => string;

/** What it costs to try one row of a clash alone. */
const STEPS_PER_ROW = 300;

/** Never fails and never drops text. The result has LF line endings. */
export const mergeTexts: Merger = (base, earlier, later) => {
  const texts = [base, earlier.text, later.text].map(withoutEncoding) as [string, string, string];
  const known = new Map<string, string>();
  const [baseLines, earlierLines, laterLines] = texts.map((text) => linesOf(withFinalNewline(text), known));
  const whole = { base: baseLines ?? [], earlier: earlierLines ?? [], later: laterLines ?? [] };
  const aligner = new Aligner();
  const sides = { earlier, later };
  const mark = (region: Region): string => {
    const clash = clashOf(
      region,
      (side) => sides[side].authorOf?.(region[side].join(""), region.base.join("")) ?? sides[side],
    );
    return formatClash(clash);
  };
  const merged = splitRegion(whole, { hunks: (from, to) => aligner.hunks(from, to), isEntangled: sharesLine })
    .flatMap((region) => mergeRegion(region, aligner))
    .map((part) => (typeof part === "string" ? part : mark(part)))
    .join("");

  const [baseEnds, earlierEnds, laterEnds] = texts.map((text) => text.endsWith("\n"));
  const endsLine = earlierEnds === baseEnds ? laterEnds : earlierEnds;
  return endsLine || merged.endsWith("\n\n") ? merged : merged.replace(/\n$/, "");
};

/** Line endings and a byte-order mark come from the author's tools, and are not changes. */
function withoutEncoding(text: string): string {
  return normalizeNewlines(text.replace(/^\ufeff/, ""));
}

/** Merged text, and the regions that clash. */
function mergeRegion(region: Region, aligner: Aligner): (string | Region)[] {
  const merged = mergeWhole(region, aligner);
  if (merged !== undefined) {
    return [merged];
  }
  const { base, earlier, later } = region;
  const hasRows = base.length > 1 && base.length === earlier.length && base.length === later.length;
  if (!hasRows || !aligner.spend(base.length * STEPS_PER_ROW)) {
    return narrowed(region);
  }
  // Rows of a list or table that were changed in place: a clash in one need not take its neighbours with it.
  const rows = (start: number, end: number): Region => ({
    base: base.slice(start, end),
    earlier: earlier.slice(start, end),
    later: later.slice(start, end),
  });
  const parts: (string | Region)[] = [];
  let start = 0;
  for (let index = 0; index <= base.length; index++) {
    const row = mergeWhole(rows(index, index + 1), aligner);
    if (row !== undefined) {
      parts.push(...(start < index ? [rows(start, index)] : []), row);
      start = index + 1;
    }
  }
  return parts;
}

function mergeWhole(region: Region, aligner: Aligner): string | undefined {
  const lines = settle(region)?.join("");
  if (lines !== undefined) {
    return lines;
  }
  const words = mergeWords(region, aligner);
  return words === undefined ? undefined : withFinalNewline(words);
}

/** Lines that both sides have at the start or end of a clash are no part of it. */
function narrowed({ base, earlier, later }: Region): (string | Region)[] {
  const shortest = Math.min(earlier.length, later.length);
  let head = 0;
  while (head < shortest && earlier[head] === later[head]) {
    head++;
  }
  let tail = 0;
  while (head + tail < shortest && earlier.at(-1 - tail) === later.at(-1 - tail)) {
    tail++;
  }
  const middle = (side: Tokens): Tokens => side.slice(head, side.length - tail);
  const clash = { base, earlier: middle(earlier), later: middle(later) };
  return [earlier.slice(0, head).join(""), clash, earlier.slice(earlier.length - tail).join("")];
}

/** Both sides may have added the same lines, and one of them changed the next line too. */
function sharesLine(inserted: Tokens, replacement: Tokens): boolean {
  const written = new Set(replacement);
  return inserted.some((line) => !isBlank(line) && written.has(line));
}
