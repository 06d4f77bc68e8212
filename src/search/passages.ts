// A text is stored in short passages, a line each, beside their folded words. A snippet is then found by a plain
// search of the words, and only that passage has to be taken apart again.
import { type Html, html } from "../format/html.ts";
import type { Term } from "./query.ts";
import { canonical, type Word, wordsOf } from "./words.ts";

/** Line for line. Each word has a space on both sides. */
export interface Passages<Text = Buffer> {
  readonly text: Text;
  readonly words: Text;
}

/** A passage ends with the first sentence after the one length, or else at the other. */
const SHORT_PASSAGE = 110;
const LONG_PASSAGE = 220;
/** What is left out beyond this holds no word. */
const MAX_PASSAGE = 400;
const SENTENCE_END = /\n|[.!?]\s|[。！？]/;
/** For each term, when choosing a passage. */
const MATCHES_WEIGHED = 30;
const NEWLINE = 0x0a;

export function cutIntoPassages(source: string): Passages<string> {
  const text = canonical(source);
  const passages: string[] = [];
  const lines: string[] = [];
  let line = " ";
  let start = 0;
  let end = 0;
  const close = (at: number): void => {
    passages.push(text.slice(start, Math.min(at, start + MAX_PASSAGE)).replace(/[\s\0]+/g, " "));
    lines.push(line);
    line = " ";
    start = at;
  };
  for (const word of wordsOf(text)) {
    const length = word.start - start;
    if (length > LONG_PASSAGE || (length > SHORT_PASSAGE && SENTENCE_END.test(text.slice(end, word.start)))) {
      close(word.start);
    }
    line += `${word.folded} `;
    end = word.end;
  }
  close(text.length);
  return { text: passages.join("\n"), words: lines.join("\n") };
}

/** The first passage that has the most of the terms, or else the opening one, with the terms marked. */
export function snippetOf({ text, words }: Passages, terms: readonly Term[]): Html {
  const best = bestLineStart(words, terms);
  let start = 0;
  for (let at = words.indexOf(NEWLINE); at >= 0 && at < best; at = words.indexOf(NEWLINE, at + 1)) {
    start = text.indexOf(NEWLINE, start) + 1;
  }
  const end = text.indexOf(NEWLINE, start);
  const passage = text.toString("utf8", start, end < 0 ? text.length : end).trim();
  return html`${start > 0 && "… "}${marked(passage, terms)}${end >= 0 && " …"}`;
}

/** The text, with each match in a `mark` element. */
export function marked(source: string, terms: readonly Term[]): Html {
  const text = canonical(source);
  const words = [...wordsOf(text)];
  const parts: Html[] = [];
  let done = 0;
  for (const [index, { start }] of words.entries()) {
    const end = Math.max(0, ...terms.map((term) => endOfMatch(words, index, term)));
    if (end > done) {
      parts.push(
        html`${text.slice(done, Math.max(done, start))}<mark>${text.slice(Math.max(done, start), end)}</mark>`,
      );
      done = end;
    }
  }
  return html`${parts}${text.slice(done)}`;
}

/** 0 if the term does not start at that word. */
function endOfMatch(words: readonly Word[], first: number, { words: wanted, isPrefix }: Term): number {
  const last = wanted.length - 1;
  const isMatch = wanted.every((word, index) => {
    const found = words[first + index]?.folded;
    return isPrefix && index === last ? found?.startsWith(word) : found === word;
  });
  return isMatch ? (words[first + last]?.end ?? 0) : 0;
}

function bestLineStart(lines: Buffer, terms: readonly Term[]): number {
  const scores = new Map<number, number>();
  for (const { words, isPrefix } of terms) {
    const whole = linesHolding(lines, ` ${words.join(" ")}${isPrefix ? "" : " "}`, terms.length);
    // A phrase can run from one passage into the next.
    for (const start of whole.length > 0 ? whole : linesHolding(lines, ` ${words[0]} `, 1)) {
      scores.set(start, (scores.get(start) ?? 0) + 1);
    }
  }
  const [best] = [...scores].sort(([startA, scoreA], [startB, scoreB]) => scoreB - scoreA || startA - startB);
  return best?.[0] ?? 0;
}

/** Where those lines start. With a single term, the first will do. */
function linesHolding(lines: Buffer, text: string, termCount: number): number[] {
  const needle = Buffer.from(text);
  const starts: number[] = [];
  let at = lines.indexOf(needle);
  while (at >= 0) {
    starts.push(lines.lastIndexOf(NEWLINE, at) + 1);
    const next = termCount > 1 && starts.length < MATCHES_WEIGHED ? lines.indexOf(NEWLINE, at) : -1;
    at = next < 0 ? -1 : lines.indexOf(needle, next);
  }
  return starts;
}
