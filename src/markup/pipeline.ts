// From a text to its draft: all of the rendering that depends on the text alone, and so can be kept. What depends
// on the reader, the mount point or other pages is left as marks, for links.ts and macros.ts.
import { escapeHtml, html } from "../format/html.ts";
import { MAX_PAGE_BYTES } from "../format/limits.ts";
import { FOSSIL_WIKI, MARKDOWN, PLAIN_TEXT } from "../format/markup-type.ts";
import { PIKCHR } from "../format/mime.ts";
import { normalizeNewlines } from "../format/text.ts";
import { TooComplex } from "./budget.ts";
import type { Heading } from "./context.ts";
import { drawDiagrams, drawFormulas, highlightCode } from "./drawing.ts";
import { parseFossilWiki } from "./fossil-wiki/parse.ts";
import { splitFrontMatter } from "./front-matter.ts";
import { anchorHeadings, splitLeadingHeading } from "./headings.ts";
import { parseMarkdown } from "./markdown/parse.ts";
import { diagramMark } from "./marks.ts";
import { sanitize } from "./sanitize.ts";

export const HTML = "text/html";

export type Language = typeof FOSSIL_WIKI | typeof MARKDOWN | typeof PLAIN_TEXT | typeof PIKCHR | typeof HTML;

export interface DraftOptions {
  readonly language: Language;
  /** Its leading heading becomes its title. */
  readonly isDocument?: boolean;
  /** `safe-html` turns the sanitiser off here. It applies to Markdown only. */
  readonly isTrusted?: boolean;
  /** The setting `wiki-use-html`. */
  readonly isHtmlOnly?: boolean;
  /** Ends the ids that are made, where a page shows several texts. */
  readonly idScope?: string;
}

export interface Draft {
  /** The source until it is parsed, and then HTML. */
  readonly content: string;
  readonly title?: string;
  readonly headings: readonly Heading[];
}

type Stage = (draft: Draft, options: DraftOptions) => Draft;

const READING: readonly Stage[] = [readFrontMatter, parse, clean, liftTitle];
const FINISHING: readonly Stage[] = [addAnchors, onHtml(highlightCode), onHtml(drawDiagrams), onHtml(drawFormulas)];

/** An absent or unknown type is Fossil wiki markup, as in Fossil. */
export function languageOf(mimetype: string | undefined): Language {
  const known = [MARKDOWN, PLAIN_TEXT, PIKCHR, HTML] as const;
  const named = mimetype === "text/markdown" ? MARKDOWN : mimetype;
  return known.find((language) => language === named) ?? FOSSIL_WIKI;
}

export function makeDraft(text: string, options: DraftOptions): Draft {
  return run([...READING, ...FINISHING], text, options);
}

/** Sanitised, but with nothing drawn or anchored: for those who read a text without showing it. */
export function readDraft(text: string, options: DraftOptions): Draft {
  return run(READING, text, options);
}

function run(stages: readonly Stage[], text: string, options: DraftOptions): Draft {
  const source = normalizeNewlines(text).replaceAll("\0", "\ufffd");
  if (options.language === PLAIN_TEXT) {
    return plainDraft(source);
  }
  try {
    if (source.length > MAX_PAGE_BYTES) {
      throw new TooComplex("it is too long");
    }
    return stages.reduce<Draft>((draft, stage) => stage(draft, options), { content: source, headings: [] });
  } catch (error) {
    // A RangeError is a stack or a string that overflowed.
    if (error instanceof TooComplex || error instanceof RangeError) {
      return plainDraft(source, error instanceof TooComplex ? error.message : "it is too complex");
    }
    throw error;
  }
}

/** The reason completes "because …". */
export function plainDraft(text: string, reason?: string): Draft {
  const notice = reason && html`<div class="notice warning">This is shown as plain text, because ${reason}.</div>`;
  return { content: `${notice ?? ""}<pre class="textPlain">\n${escapeHtml(text)}</pre>`, headings: [] };
}

function readFrontMatter(draft: Draft, { language }: DraftOptions): Draft {
  const { title, body } = language === MARKDOWN ? splitFrontMatter(draft.content) : { body: draft.content };
  return { ...draft, title, content: body };
}

function parse(draft: Draft, { language, isDocument, isTrusted, isHtmlOnly, idScope }: DraftOptions): Draft {
  const text = draft.content;
  switch (language) {
    case MARKDOWN:
      return { ...draft, content: parseMarkdown(text, { idScope, hidesScripts: isDocument && !isTrusted }) };
    case FOSSIL_WIKI:
      return { ...draft, content: parseFossilWiki(text, isHtmlOnly ? "html" : "page") };
    case PIKCHR:
      return { ...draft, content: diagramMark(text, "toggle") };
    default:
      return draft;
  }
}

function clean(draft: Draft, { language, isTrusted }: DraftOptions): Draft {
  return { ...draft, content: sanitize(draft.content, isTrusted && language === MARKDOWN) };
}

function liftTitle(draft: Draft, { language, isDocument }: DraftOptions): Draft {
  const heading = isDocument || draft.title !== undefined ? splitLeadingHeading(draft.content) : undefined;
  const title = draft.title ?? heading?.text;
  const isTitle = heading !== undefined && heading.text === title && (language === MARKDOWN || heading.level === 1);
  return isTitle ? { ...draft, title, content: heading.rest } : draft;
}

function addAnchors(draft: Draft, { idScope = "" }: DraftOptions): Draft {
  const { html: content, headings } = anchorHeadings(draft.content, idScope);
  return { ...draft, content, headings };
}

function onHtml(change: (html: string) => string): Stage {
  return (draft) => ({ ...draft, content: change(draft.content) });
}
