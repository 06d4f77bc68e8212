// The second try, for lines that both sides changed.
import type { Aligner, Hunk } from "./align.ts";
import { isClashToken } from "./clash-tokens.ts";
import { areEqual, isBlank, type Region, settle, splitRegion, type Tokens } from "./regions.ts";

/** Longer runs are cut into several tokens. */
const LONGEST = 500;
/** In scripts that are written without spaces, each character counts as a word. */
const LETTER = String.raw`[[\p{L}\p{N}\p{M}]--[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}]]`;
/** Dates, numbers, addresses and paths are single words, so that two changes to one of them never make a third. */
const TOKEN = new RegExp(
  String.raw`${LETTER}{1,${LONGEST}}(?:[_.,:\/@'’\-]${LETTER}{1,${LONGEST}}){0,50}|\s{1,${LONGEST}}|.\p{M}{0,50}`,
  "gsv",
);
const WORD = new RegExp(`^${LETTER}`, "v");

/** What it costs to cut a character's worth of text into words and to put it together again. */
const STEPS_PER_CHARACTER = 15;

/** The merged text of a region of lines; undefined if both sides changed the same words, or if it is too long. */
export function mergeWords(lines: Region, aligner: Aligner): string | undefined {
  if (!aligner.spend((lengthOf(lines.base) + lengthOf(lines.earlier) + lengthOf(lines.later)) * STEPS_PER_CHARACTER)) {
    return undefined;
  }
  const parts = splitRegion(
    { base: wordsOf(lines.base), earlier: wordsOf(lines.earlier), later: wordsOf(lines.later) },
    {
      hunks: (base, side) => asPhrases(aligner.hunks(base, side), base, side),
      // Words that were added to a passage that is gone would be left dangling.
      isEntangled: (inserted, replacement) =>
        replacement.every(isBlank) || replacement.some(isClashToken) || repeats(inserted, replacement),
    },
  );
  let text = "";
  let last = "";
  for (const part of parts) {
    const tokens = settle(part) ?? overSpacing(part);
    if (tokens === undefined) {
      return undefined;
    }
    for (const token of tokens) {
      const wouldFuse = WORD.test(last) && WORD.test(token) && last.length < LONGEST;
      text += wouldFuse ? ` ${token}` : token;
      last = token;
    }
  }
  return text;
}

/** Whether one side inserted something that the other side also wrote there, and which must not come out twice. */
function repeats(inserted: Tokens, replacement: Tokens): boolean {
  const written = new Set(replacement);
  return inserted.every((token) => isBlank(token) || written.has(token));
}

function wordsOf(lines: Tokens): string[] {
  const words: string[] = [];
  for (const line of lines) {
    for (const word of isClashToken(line) ? [line] : (line.match(TOKEN) ?? [])) {
      words.push(word);
    }
  }
  return words;
}

function lengthOf(lines: Tokens): number {
  return lines.reduce((sum, line) => sum + line.length, 0);
}

/** Changed words with only spaces between them are one change. That the spaces match is chance. */
function asPhrases(hunks: readonly Hunk[], base: Tokens, side: Tokens): Hunk[] {
  const changesWords = ({ start, end, newStart, newEnd }: Hunk): boolean =>
    !base.slice(start, end).every(isBlank) || !side.slice(newStart, newEnd).every(isBlank);
  const phrases: Hunk[] = [];
  for (const [index, hunk] of hunks.entries()) {
    const previous = hunks[index - 1];
    const continues =
      previous?.end === hunk.start - 1 && base[previous.end] === " " && changesWords(previous) && changesWords(hunk);
    const { start, newStart } = continues ? (phrases.pop() as Hunk) : hunk;
    phrases.push({ ...hunk, start, newStart });
  }
  return phrases;
}

/** A side that only wrapped or spaced the words differently gives way to one that changed them. */
function overSpacing({ base, earlier, later }: Region): Tokens | undefined {
  const haveSameWords = (a: Tokens, b: Tokens): boolean =>
    areEqual(
      a.filter((token) => !isBlank(token)),
      b.filter((token) => !isBlank(token)),
    );
  if (haveSameWords(earlier, base) || haveSameWords(earlier, later)) {
    return later;
  }
  return haveSameWords(later, base) ? earlier : undefined;
}
