// The door from pages to markup: every text that a user wrote is rendered through here.
import { describeError, TooLarge } from "../format/errors.ts";
import { digest } from "../format/hash.ts";
import { type Html, html, trusted } from "../format/html.ts";
import { MAX_PAGE_BYTES } from "../format/limits.ts";
import { FOSSIL_WIKI, MARKDOWN } from "../format/markup-type.ts";
import { suffixOf } from "../format/mime.ts";
import { formatComment } from "../markup/comment.ts";
import type { MacroScope } from "../markup/context.ts";
import { contentsList } from "../markup/headings.ts";
import { bindLinks } from "../markup/links.ts";
import { type MacroContext, runMacros, runRenderer } from "../markup/macros.ts";
import { type Draft, type DraftOptions, HTML, languageOf, makeDraft, plainDraft } from "../markup/pipeline.ts";
import { allowanceOf } from "./allowance.ts";
import { markupExtensions } from "./extensions/markup-extensions.ts";
import { linkContext } from "./link-context.ts";
import type { Visit } from "./visit.ts";

export interface Source {
  readonly text: string;
  /** An absent or unknown type is Fossil wiki markup. */
  readonly mimetype?: string;
  /** Where the text lives, which decides the letter of `safe-html` that applies. `file` is a README or a file view. */
  readonly place: "wiki" | "forum" | "ticket" | "file" | "doc" | "module";
  /** The wiki page that the text is, or is about to be. */
  readonly page?: string;
  /** For a checked-in file: its path, and the version name that relative links and `$CURRENT` keep. */
  readonly file?: { readonly version: string; readonly path: string };
  /** The name of a file that is not checked in, whose suffix may pick a module's renderer. */
  readonly filename?: string;
  /** Adds a table of contents if the text is long. */
  readonly withContents?: boolean;
}

export interface Rendered {
  readonly body: Html;
  /** From front matter or, in a document, the leading heading. */
  readonly title?: string;
}

/** The texts that macros have rendered inside one another, on the way to the present one. */
interface Nesting {
  readonly pages: readonly string[];
  readonly depth: number;
}

const SAFE_HTML_LETTERS = { wiki: "w", forum: "f", ticket: "t", file: "b", doc: "b" } as const;

const MAX_INCLUDE_DEPTH = 10;
/** What makes a text long enough for a table of contents. */
const CONTENTS_HEADINGS = 4;
const CONTENTS_LENGTH = 3000;

export function renderText(visit: Visit, source: Source): Rendered {
  return render(visit, source, { pages: [], depth: 0 });
}

/** Whether a module renders files of this type or suffix. */
export function hasRenderer(visit: Visit, mimetype: string, path: string): boolean {
  return markupExtensions(visit).renderer(mimetype, suffixOf(path)) !== undefined;
}

/** One line of wiki markup, such as a check-in comment. */
export function renderComment(visit: Visit, comment: string): Html {
  if (!/[[<&]/.test(comment)) {
    return html`${comment}`;
  }
  return trusted(formatComment(comment, visit.repo.config.flag("timeline-plaintext"), linkContext(visit)));
}

function render(visit: Visit, source: Source, outer: Nesting): Rendered {
  const allowance = allowanceOf(visit);
  if (allowance.isOutOfTime) {
    const { content } = plainDraft(source.text, "the page takes too long to format");
    return { body: html`<div class="markup">${trusted(content)}</div>` };
  }
  return allowance.charge(() => format(visit, source, outer));
}

function format(visit: Visit, source: Source, outer: Nesting): Rendered {
  const context: MacroContext = {
    ...linkContext(visit, source.file),
    extensions: markupExtensions(visit),
    allowance: allowanceOf(visit),
    report: (what, error) => visit.log(`${what} failed: ${describeError(error)}`),
  };
  const options = draftOptions(visit, source, outer);
  const suffix = suffixOf(source.file?.path ?? source.filename ?? "");
  const foreign = runRenderer(source.text, source.mimetype ?? FOSSIL_WIKI, suffix, context);
  const draft =
    foreign === undefined ? keptDraft(visit, source.text, options) : makeDraft(foreign, { ...options, language: HTML });

  const pages = source.page === undefined ? outer.pages : [...outer.pages, source.page];
  const scope: MacroScope = {
    headings: draft.headings,
    pages,
    render: (inner) => include(visit, { ...inner, place: "wiki" }, { pages, depth: outer.depth + 1 }),
  };
  const linked = bindLinks(contentsOf(source, draft) + draft.content, context);
  const classes = options.language === MARKDOWN ? "markup markdown" : "markup";
  return {
    title: draft.title,
    body: html`<div class="${classes}">${trusted(runMacros(linked, scope, context))}</div>`,
  };
}

function include(visit: Visit, source: Source, nesting: Nesting): string {
  const allowance = allowanceOf(visit);
  allowance.includedTexts++;
  allowance.includedLength += source.text.length;
  if (source.page !== undefined && nesting.pages.includes(source.page)) {
    return html`<span class="error">The page "${source.page}" is not included again inside itself.</span>`.toString();
  }
  if (nesting.depth > MAX_INCLUDE_DEPTH || allowance.includedLength > MAX_PAGE_BYTES) {
    throw new TooLarge("The page includes too much, or too deeply.");
  }
  return render(visit, source, nesting).body.toString();
}

function draftOptions(visit: Visit, { text, mimetype, place }: Source, { depth }: Nesting): DraftOptions {
  const { repo } = visit;
  const language = languageOf(mimetype);
  const isOneOfMany = place === "forum" || place === "ticket";
  return {
    language,
    isDocument: place === "doc",
    isTrusted:
      language === MARKDOWN &&
      place !== "module" &&
      (repo.config.text("safe-html") ?? "").includes(SAFE_HTML_LETTERS[place]),
    isHtmlOnly: language === FOSSIL_WIKI && repo.config.flag("wiki-use-html"),
    idScope:
      depth > 0 ? `-in${allowanceOf(visit).includedTexts}` : isOneOfMany ? `-${digest("sha1", text).slice(0, 6)}` : "",
  };
}

/** A draft depends on nothing but its text and options: links and macros are filled in for each reader. */
function keptDraft({ repo, request }: Visit, text: string, options: DraftOptions): Draft {
  // Previews would only push out what readers need.
  if (request.method === "POST" || repo.cache.isOff) {
    return makeDraft(text, options);
  }
  const key = `draft ${digest("sha256", text)} ${JSON.stringify(options)}`;
  // The content follows a line of JSON, since quoting it would cost more than all the rest of a kept draft.
  const kept = repo.cache.remember(key, () => {
    const { content, ...head } = makeDraft(text, options);
    return `${JSON.stringify(head)}\n${content}`;
  });
  const end = kept.indexOf("\n");
  return { ...(JSON.parse(kept.slice(0, end)) as Omit<Draft, "content">), content: kept.slice(end + 1) };
}

function contentsOf({ text, withContents }: Source, { content, headings }: Draft): string {
  const isLong = headings.length >= CONTENTS_HEADINGS && text.length >= CONTENTS_LENGTH;
  if (!withContents || !isLong || content.includes('<span data-macro="toc">')) {
    return "";
  }
  const list = contentsList(headings);
  return `<nav class="contents" aria-label="Contents"><details open><summary>Contents</summary>${list}</details></nav>`;
}
