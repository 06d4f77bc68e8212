import { diffSequences, type Effort } from "./sequence.ts";

export interface Span {
  readonly text: string;
  readonly isChanged: boolean;
}

/** Scripts written without spaces are compared a character at a time. */
const TOKEN = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{N}\p{M}_]+|[^\S\n]+|./gsu;

/** Below this share of text in common, two passages are unrelated, and marking their words would only be noise. */
const MIN_LIKENESS = 0.3;
const MAX_PASSAGE_LENGTH = 100_000;

/**
 * Marks the words that differ between a passage and what replaced it, as spans for each line of each side. Passages
 * are compared whole, so that a paragraph that was wrapped anew shows only the words that really changed.
 */
export function diffWords(
  before: readonly string[],
  after: readonly string[],
  effort: Effort,
): [before: Span[][], after: Span[][]] {
  const oldText = before.join("\n");
  const newText = after.join("\n");
  const unmarked = (): [Span[][], Span[][]] => [before.map(plainLine), after.map(plainLine)];
  const length = oldText.length + newText.length;
  if (before.length === 0 || after.length === 0 || length > Math.min(MAX_PASSAGE_LENGTH, effort.steps)) {
    return unmarked();
  }
  effort.steps -= length;
  const oldTokens = oldText.match(TOKEN) ?? [];
  const newTokens = newText.match(TOKEN) ?? [];
  const oldMarks = oldTokens.map(() => false);
  const newMarks = newTokens.map(() => false);
  for (const change of diffSequences(oldTokens.map(unwrap), newTokens.map(unwrap), effort)) {
    oldMarks.fill(true, change.oldStart, change.oldEnd);
    newMarks.fill(true, change.newStart, change.newEnd);
  }
  const kept = oldTokens.filter((token, index) => !oldMarks[index] && token.trim() !== "").join("").length;
  if (kept < MIN_LIKENESS * Math.min(oldText.trim().length, newText.trim().length)) {
    return unmarked();
  }
  return [toLines(oldTokens, oldMarks), toLines(newTokens, newMarks)];
}

export function plainLine(text: string): Span[] {
  return [{ text, isChanged: false }];
}

function unwrap(token: string): string {
  return token === "\n" ? " " : token;
}

function toLines(tokens: readonly string[], marks: readonly boolean[]): Span[][] {
  let line: { text: string; isChanged: boolean }[] = [];
  const lines = [line];
  tokens.forEach((text, index) => {
    const joinsChanges = text === " " && marks[index - 1] === true && marks[index + 1] === true;
    const isChanged = marks[index] === true || joinsChanges;
    const last = line.at(-1);
    if (text === "\n") {
      line = [];
      lines.push(line);
    } else if (last?.isChanged === isChanged) {
      last.text += text;
    } else {
      line.push({ text, isChanged });
    }
  });
  return lines;
}
