// TH1's words and commands. Nothing here recurses: a script inside brackets stays text until it is run.
import { matchAt } from "../../format/match-at.ts";
import { fail, intercept } from "./signal.ts";

/** Literal text, a variable with the key of an array, or a script whose result takes its place. */
export type Part = string | { readonly variable: string; readonly key?: string } | { readonly script: string };
export type Word = readonly Part[];

export interface Script {
  readonly commands: readonly (readonly Word[])[];
  /** The syntax error that follows the last of the commands. */
  readonly fault?: string;
}

const VARIABLE = /\$(?:\{([^}]*)\}|((?:::)?\w+))/y;
const BETWEEN_WORDS = /[ \t\r\f\v]|\\\r?\n/y;

export function parseScript(source: string): Script {
  const commands: Word[][] = [];
  let words: Word[] = [];
  const signal = intercept(() => {
    for (let at = 0; at <= source.length; ) {
      const character = source[at] ?? "\n";
      const gap = matchAt(BETWEEN_WORDS, source, at)?.[0];
      if (gap !== undefined) {
        at += gap.length;
      } else if (character === "\n" || character === ";") {
        commands.push(words);
        words = [];
        at++;
      } else if (character === "#" && words.length === 0) {
        at = source.indexOf("\n", at) + 1 || source.length;
      } else {
        const end = endOfWord(source, at, ";");
        words.push(parseWord(source.slice(at, end)));
        at = end;
      }
    }
  });
  return { commands: commands.filter((command) => command.length > 0), fault: signal?.value };
}

/** A word runs to white space or `stop`, but for those inside quotes, braces or brackets. */
export function endOfWord(source: string, start: number, stop = " "): number {
  if (source[start] === '"') {
    return endOfGroup(source, start);
  }
  let at = start;
  for (let next = source[at]; next !== undefined && next !== stop && !isSpace(next); next = source[at]) {
    at = next === "{" || next === "[" ? endOfGroup(source, at) : at + (next === "\\" ? 2 : 1);
  }
  return at;
}

/** The position after the quote, brace or bracket that closes the one at `start`. */
export function endOfGroup(source: string, start: number): number {
  const opening = source[start];
  let braces = opening === "{" ? 1 : 0;
  let brackets = opening === "[" ? 1 : 0;
  for (let at = start + 1; at < source.length; at++) {
    const character = source[at];
    if (character === "\\") {
      at++;
    } else if (opening === '"') {
      if (character === '"') {
        return at + 1;
      }
    } else {
      braces += character === "{" ? 1 : character === "}" && braces > 0 ? -1 : 0;
      brackets += braces > 0 ? 0 : character === "[" ? 1 : character === "]" ? -1 : 0;
      if (braces === 0 && brackets === 0) {
        return at + 1;
      }
    }
  }
  return fail("parse error");
}

/** A word with its quoting. The items of a list know escapes, but neither variables nor scripts. */
export function parseWord(text: string, isListItem = false): Word {
  if (text.startsWith("{") && text.endsWith("}")) {
    return [text.slice(1, -1)];
  }
  return parseParts(text.startsWith('"') ? text.slice(1, -1) : text, isListItem);
}

export function parseParts(text: string, isListItem = false): Word {
  const special = isListItem ? /\\/g : /[\\$[]/g;
  const parts: Part[] = [];
  let at = 0;
  for (let found = special.exec(text); found !== null; found = special.exec(text)) {
    parts.push(text.slice(at, found.index));
    const [part, end] = found[0] === "\\" ? readEscape(text, found.index) : readSubstitution(text, found.index);
    parts.push(part);
    at = special.lastIndex = end;
  }
  return [...parts, text.slice(at)].filter((part) => part !== "");
}

/** The `$variable` or `[script]` at `start`, and the position after it. */
export function readSubstitution(text: string, start: number): [Part, number] {
  if (text[start] === "[") {
    const end = endOfGroup(text, start);
    return [{ script: text.slice(start + 1, end - 1) }, end];
  }
  const [whole, braced, plain] = matchAt(VARIABLE, text, start) ?? fail("no such variable: ");
  const end = start + whole.length;
  if (plain === undefined || text[end] !== "(") {
    return [{ variable: plain ?? braced ?? "" }, end];
  }
  let depth = 0;
  for (let at = end; at < text.length; at++) {
    depth += text[at] === "(" ? 1 : text[at] === ")" ? -1 : 0;
    if (depth === 0) {
      return [{ variable: plain, key: text.slice(end + 1, at) }, at + 1];
    }
  }
  return fail(`Unmatched brackets: ${text.slice(start)}`);
}

function readEscape(text: string, start: number): [string, number] {
  const code = matchAt(/x([0-9a-f]{2})/iy, text, start + 1)?.[1];
  if (code !== undefined) {
    return [String.fromCharCode(Number.parseInt(code, 16)), start + 4];
  }
  const next = text[start + 1] ?? "\\";
  return [next === "n" ? "\n" : next, start + 2];
}

export function isSpace(character: string): boolean {
  return character === " " || (character >= "\t" && character <= "\r");
}
