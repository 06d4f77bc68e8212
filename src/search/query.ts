import { TooLarge } from "../format/errors.ts";
import { MAX_SEARCH_LENGTH } from "../format/limits.ts";
import { foldedWords } from "./words.ts";

/** Words that must stand together, in this order. */
export interface Term {
  readonly words: readonly string[];
  /** The last word may be the start of a longer one. */
  readonly isPrefix: boolean;
}

/** Further words are ignored, which can only widen the search. */
const MAX_WORDS = 48;
const SHORTEST_PREFIX = 3;
const SHORTEST_TYPED_PREFIX = 2;

/** Any text is a valid query. Only quotes and a trailing star mean anything. `isUnfinished` is for text being typed. */
export function parseQuery(text: string, isUnfinished = false): Term[] {
  if (text.length > MAX_SEARCH_LENGTH) {
    throw new TooLarge(`A search can be at most ${MAX_SEARCH_LENGTH} characters long.`);
  }
  const terms = new Map<string, Term>();
  let room = MAX_WORDS;
  for (const { 0: piece, 1: quoted, index } of text.matchAll(/["“„]([^"“”]*)["”“]|[^\s"“”„]+/g)) {
    const words = foldedWords(piece).slice(0, room);
    const isBeingTyped = isUnfinished && index + piece.length === text.length;
    const shortest = piece.endsWith("*") ? 1 : isBeingTyped ? SHORTEST_TYPED_PREFIX : SHORTEST_PREFIX;
    const term = { words, isPrefix: quoted === undefined && (words.at(-1)?.length ?? 0) >= shortest };
    if (words.length > 0) {
      terms.set(JSON.stringify(term), term);
      room -= words.length;
    }
  }
  return [...terms.values()];
}

/** For FTS5. A prefix is also asked for as a whole word, so that exact matches rank higher. Words hold no quotes. */
export function matchExpression(terms: readonly Term[]): string {
  const expression = ({ words, isPrefix }: Term): string => {
    const phrase = `"${words.join(" ")}"`;
    return isPrefix ? `(${phrase} OR ${phrase}*)` : phrase;
  };
  return terms.map(expression).join(" AND ");
}
