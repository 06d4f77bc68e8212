// Shows what a file holds: as a document, as numbered source, or as a picture or recording.
import { splitLines } from "../../format/diff/lines.ts";
import { BadInput } from "../../format/errors.ts";
import { type Html, html } from "../../format/html.ts";
import { MAX_PAGE_BYTES } from "../../format/limits.ts";
import { FOSSIL_WIKI, MARKDOWN } from "../../format/markup-type.ts";
import { mimetypeOf, PIKCHR } from "../../format/mime.ts";
import { decodeText, isBinary } from "../../format/text.ts";
import { highlightLines } from "../../markup/highlight.ts";
import type { Params } from "../../web/params.ts";
import { notice } from "../parts.ts";
import { hasRenderer, renderText } from "../render.ts";
import type { Visit } from "../visit.ts";
import { rawUrl } from "./change-line.ts";

export interface Subject {
  readonly hash: string;
  readonly size: number;
  /** Empty for a blob that is no file. */
  readonly path: string;
  /** The name of the check-in that a document's relative links stay in. */
  readonly version?: string;
  readonly isLink?: boolean;
}

export interface Shown {
  readonly body: Html;
  readonly as: "source" | "rendered" | "other";
  /** It has both a source and a rendered form. */
  readonly hasTwoForms: boolean;
}

const MAX_LINES_SHOWN = 50_000;
const MAX_RANGES = 100;
const SVG = "image/svg+xml";

/** The file's type, if it is one that is rendered. */
export function markupTypeOf(visit: Visit, path: string): string | undefined {
  const type = mimetypeOf(path, visit.repo.config.text("mimetypes"));
  return [MARKDOWN, FOSSIL_WIKI, PIKCHR].includes(type) || hasRenderer(visit, type, path) ? type : undefined;
}

export function showContent(visit: Visit, { hash, size, path, version = "tip", isLink }: Subject): Shown {
  const { repo, urls, params } = visit;
  const type = isLink ? "" : mimetypeOf(path, repo.config.text("mimetypes"));
  const markupType = isLink ? undefined : markupTypeOf(visit, path);
  const hasTwoForms = markupType !== undefined || type === SVG;
  const wantsSource = params.flag("txt") || params.has("ln");
  const media = type === SVG && wantsSource ? undefined : mediaTag(type, rawUrl(urls, hash, path), path);
  if (media !== undefined) {
    return { body: html`<div class="media">${media}</div>`, as: hasTwoForms ? "rendered" : "other", hasTwoForms };
  }
  const bytes = size > MAX_PAGE_BYTES ? undefined : repo.blobs.read(hash);
  if (bytes === undefined || isBinary(bytes)) {
    const reason = `This file is ${bytes === undefined ? "too large to show here" : "binary"}. Download it to see it.`;
    return { body: notice("info", reason), as: "other", hasTwoForms: false };
  }
  const text = decodeText(bytes);
  if (markupType === undefined || wantsSource) {
    return { body: numberedLines(text, path, readRanges(params)), as: "source", hasTwoForms };
  }
  const { body } = renderText(visit, { text, mimetype: markupType, place: "file", file: { version, path } });
  return { body: html`<div class="rendered">${body}</div>`, as: "rendered", hasTwoForms };
}

function mediaTag(type: string, source: string, path: string): Html | undefined {
  const kind = type.split("/")[0];
  if (kind === "image") {
    return html`<img src="${source}" alt="${path}">`;
  }
  return kind === "audio" || kind === "video"
    ? html`<${kind} controls preload="metadata" src="${source}"></${kind}>`
    : undefined;
}

function numberedLines(text: string, path: string, ranges: readonly (readonly [number, number])[]): Html {
  const all = splitLines(text);
  if (all.length === 0) {
    return notice("info", "This file is empty.");
  }
  const lines = highlightLines(all.slice(0, MAX_LINES_SHOWN).join("\n"), path).map((line, index) => {
    const number = index + 1;
    const isSelected = ranges.some(([first, last]) => number >= first && number <= last);
    return html`<div id="L${number}"${isSelected && html` class="selected-line"`}><a href="#L${number}">${number}</a><code>${line}</code></div>`;
  });
  const cut =
    all.length > lines.length &&
    notice("warning", `Only the first ${MAX_LINES_SHOWN.toLocaleString("en")} lines are shown.`);
  return html`<div class="source-lines">${lines}</div>${cut}`;
}

/** `ln=3`, `ln=3-7` or `ln=3-7+12`. A bare `ln` asks for numbers and selects nothing. */
function readRanges(params: Params): [number, number][] {
  const value = params.get("ln") ?? "";
  const parts = value === "on" ? [] : value.split(/[ +,]/, MAX_RANGES);
  return parts.filter(Boolean).map((part) => {
    const [, first, last = first] = /^(\d{1,9})(?:(?:-|\.\.?)(\d{1,9}))?$/.exec(part) ?? [];
    if (first === undefined) {
      throw new BadInput(`The parameter "ln" must be lines such as 12, 12-20 or 12-20+31, not "${value}".`);
    }
    return [Math.min(Number(first), Number(last)), Math.max(Number(first), Number(last))];
  });
}
