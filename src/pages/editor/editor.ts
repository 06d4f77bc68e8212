// The editor that every form for prose uses. It is a plain text area, which browser/editor.ts builds on.
import { type Content, type Html, html } from "../../format/html.ts";
import { FOSSIL_WIKI, MARKDOWN, type MarkupType, PLAIN_TEXT } from "../../format/markup-type.ts";
import { encodeQuery, type Query } from "../../web/urls.ts";
import { posted } from "../form-again.ts";
import { selectOptions } from "../parts.ts";
import type { Source } from "../render.ts";
import type { Visit } from "../visit.ts";
import { savedDrafts } from "./drafts.ts";
import { postedMarkup, postedText } from "./posted.ts";
import { previewOf } from "./preview.ts";

export const MARKUP_NAMES: ReadonlyMap<MarkupType, string> = new Map([
  [MARKDOWN, "Markdown"],
  [FOSSIL_WIKI, "Fossil wiki"],
  [PLAIN_TEXT, "Plain text"],
]);

export interface Editor {
  /** What is being edited, such as `wiki/Home`. The browser keeps one draft for each. */
  readonly key: string;
  /** The keys that it had before, under which a draft may still lie. */
  readonly formerKeys?: readonly string[];
  /** The text to start from, and how to preview it. Without a type, Markdown is offered. */
  readonly source: Source;
  /** Offers no choice of markup. */
  readonly isMarkupFixed?: boolean;
  readonly label?: string;
  /** Half the height, for replies and comments. */
  readonly isShort?: boolean;
  /** Where pasted and dropped files are attached: `{ page }`, `{ tkt }` or `{ technote }`. */
  readonly attachTo?: Query;
  /** The address, with a query, that has the `News` since the version in the form's field `base`. */
  readonly watch?: string;
}

/**
 * The fields `content` and `mimetype`, for a posted form on a page with `scripts: ["editor"]`. When the request is
 * the form's own Preview or refused save, the posted text is shown.
 * A draft holds every other field of the form too.
 */
export function editor(visit: Visit, options: Editor): Html {
  const { urls, visitor } = visit;
  const { place, page, file } = options.source;
  const isPosted = posted(visit, "content") !== undefined;
  const given = options.source.mimetype ?? MARKDOWN;
  const mimetype = isPosted && !options.isMarkupFixed ? postedMarkup(visit) : given;
  const text = isPosted ? postedText(visit) : options.source.text;
  const label = options.label ?? "Text";
  const attachTo = visitor.can("attach") ? options.attachTo : undefined;
  const keys = [options.key, ...(options.formerKeys ?? [])];
  const data = {
    drafts: keys.map((key) => urls.mount + encodeQuery({ user: visitor.login, key })).join(" "),
    saved: savedDrafts(visit.request).join(" "),
    preview: urls.to("/editor/preview", { place, page, ...file }),
    pages: visitor.can("readWiki") ? urls.to("/editor/pages") : undefined,
    attach: attachTo && urls.to("/editor/attach", attachTo),
    watch: options.watch,
  };
  const attributes = Object.entries(data).map(([name, value]) => value !== undefined && html` data-${name}="${value}"`);
  return html`<div class="editor${options.isShort && " is-short"}${isPosted && " has-preview"}"${attributes}>
    <div class="editor-notices" aria-live="polite"></div>
    <div class="editor-frame">
      <div class="editor-bar">${markupChoice(mimetype, options)}</div>
      <div class="editor-text">
        <textarea name="content" aria-label="${label}" rows="${options.isShort ? 8 : 22}">\n${text}</textarea>
      </div>
      <section class="editor-preview" aria-label="Preview" tabindex="0">${
        isPosted && previewOf(visit, { ...options.source, text, mimetype })
      }</section>
    </div>
    <p class="editor-help muted">${attachTo && html`<span class="needs-script">Paste or drop images to attach them.</span>`}
      <a href="${urls.to("/md_rules")}" target="_blank">Markdown rules</a>
      <a href="${urls.to("/wiki_rules")}" target="_blank">Fossil wiki rules</a></p>
    <input type="hidden" name="draft" value="${isPosted && visit.params.get("draft")}">
  </div>`;
}

function markupChoice(mimetype: string, { isMarkupFixed }: Editor): Html {
  return isMarkupFixed
    ? html`<input type="hidden" name="mimetype" value="${mimetype}">`
    : html`<select name="mimetype" aria-label="Markup">${selectOptions(MARKUP_NAMES, mimetype)}</select>`;
}

/** The end of an editor's form. Ctrl+S presses the first button; Preview is for browsers that run no script. */
export function editorButtons(saveLabel: string, cancelHref?: string, others?: Content): Html {
  return html`<p class="button-row"><button class="primary">${saveLabel}</button>
    <button name="preview" value="1" class="editor-preview-button" formnovalidate>Preview</button>${others}
    ${cancelHref && html`<a class="button" href="${cancelHref}">Cancel</a>`}</p>`;
}
