import type { HLJSApi } from "highlight.js";
import { escapeHtml, type Html, trusted } from "../format/html.ts";
import { TooComplex, withinBudget } from "./budget.ts";
import { LANGUAGES, languageOfFile } from "./languages.ts";

/** Of one file, or of all the code in one text. More is shown without colour. */
const MAX_HIGHLIGHT_LENGTH = 256 * 1024;
/** Each line opens again all the spans that it is inside. */
const MAX_SPAN_DEPTH = 12;

/** Highlighting costs about this many times what parsing prose does. */
const RELATIVE_COST = 2;

export interface Code {
  readonly text: string;
  /** A key of LANGUAGES. */
  readonly language: string;
}

let highlighter: HLJSApi | undefined;

/** The markup for each piece of code, with `hljs-` classes; undefined if they are too large or too slow. */
export function highlightAll(pieces: readonly Code[]): string[] | undefined {
  const length = pieces.reduce((sum, { text }) => sum + text.length, 0);
  if (length > MAX_HIGHLIGHT_LENGTH) {
    return undefined;
  }
  const hljs = highlighterFor(pieces);
  try {
    return withinBudget(length * RELATIVE_COST, () => {
      // A grammar is compiled on first use, so one that is cut off must not be used again.
      highlighter = undefined;
      const marked = pieces.map(({ text, language }) => hljs.highlight(text, { language }).value);
      highlighter = hljs;
      return marked;
    });
  } catch (error) {
    if (error instanceof TooComplex) {
      return undefined;
    }
    throw error;
  }
}

/** One balanced piece of markup for each element of `text.split("\n")`. The file's name picks the language. */
export function highlightLines(text: string, path: string): Html[] {
  const language = languageOfFile(path);
  const markup = language && highlightAll([{ text, language }])?.[0];
  const open: string[] = [];
  return (markup && depthOf(markup) <= MAX_SPAN_DEPTH ? markup : escapeHtml(text)).split("\n").map((line) => {
    const reopened = open.join("");
    for (const [tag] of line.matchAll(/<[^>]+>/g)) {
      if (tag === "</span>") {
        open.pop();
      } else {
        open.push(tag);
      }
    }
    return trusted(reopened + line + "</span>".repeat(open.length));
  });
}

function depthOf(markup: string): number {
  let depth = 0;
  let deepest = 0;
  for (const [start] of markup.matchAll(/<\/?/g)) {
    depth += start === "<" ? 1 : -1;
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}

function highlighterFor(pieces: readonly Code[]): HLJSApi {
  const hljs = highlighter ?? (require("highlight.js/lib/core") as HLJSApi).newInstance();
  for (const { language } of pieces) {
    const grammar = LANGUAGES[language]?.[1];
    if (grammar !== undefined && !hljs.listLanguages().includes(language)) {
      hljs.registerLanguage(language, grammar());
    }
  }
  return hljs;
}
