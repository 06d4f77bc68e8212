import { isUtf8 } from "node:buffer";
import { escapeHtml, html, joinHtml, trusted } from "../../format/html.ts";
import { MAX_PAGE_BYTES } from "../../format/limits.ts";
import { FOSSIL_WIKI, MARKDOWN, PLAIN_TEXT } from "../../format/markup-type.ts";
import { contentTypeOf, knownMimetype, PIKCHR, parseMimetype, suffixOf, UNKNOWN_TYPE } from "../../format/mime.ts";
import { decodeText, isBinary, normalizeNewlines } from "../../format/text.ts";
import { highlightLines } from "../../markup/highlight.ts";
import { expandVariables } from "../../markup/links.ts";
import { HTML } from "../../markup/pipeline.ts";
import { attributeOf, textOf, unescapeHtml } from "../../markup/tags.ts";
import type { Link, Page } from "../../skin/page.ts";
import { securityHeaders } from "../../skin/policy.ts";
import { type Response, respond, withHeaders } from "../../web/response.ts";
import { hasRenderer, renderText } from "../render.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";

export interface Document {
  readonly bytes: Buffer;
  /** Gives the type, unless that is stated, and the title, unless the text has one. */
  readonly path: string;
  /** May have parameters, as a Content-Type header does. */
  readonly mimetype?: string;
  /** For a checked-in file: the name of its version. */
  readonly version?: string;
  /** With its quotes. It is sent only if the bytes are. */
  readonly etag?: string;
  /** The nonce that its inline scripts carry. */
  readonly nonce?: string;
}

const MARKUP_TYPES = [FOSSIL_WIKI, MARKDOWN, "text/markdown", PIKCHR];
/** Scripts and settings are plain text too, but people fetch those to use them, and Fossil sends them as they are. */
const READING_SUFFIXES = /^(?:txt|text|asc|c|cc|cs|h|hh)$/;

/** Markup, plain text and `fossil-doc` HTML become a page in the skin. Anything else is sent as it is. */
export function documentReply(visit: Visit, document: Document): Reply {
  const { bytes, path, version } = document;
  const stated = parseMimetype(document.mimetype ?? "");
  const named = stated ?? knownMimetype(path, visit.repo.config.text("mimetypes"));
  const mimetype = named ?? (isBinary(bytes) ? UNKNOWN_TYPE : PLAIN_TEXT);
  const filename = path.slice(path.lastIndexOf("/") + 1);
  if (bytes.length > MAX_PAGE_BYTES || isBinary(bytes)) {
    return raw(visit, document, MARKUP_TYPES.includes(mimetype) ? PLAIN_TEXT : mimetype);
  }
  if (MARKUP_TYPES.includes(mimetype) || hasRenderer(visit, mimetype, path)) {
    const file = version === undefined ? undefined : { version, path };
    const source = { text: decodeText(bytes), mimetype, place: "doc", file, filename, withContents: true } as const;
    const { title = filename, body } = renderText(visit, source);
    return mimetype === FOSSIL_WIKI ? withButtons({ title, body }) : { title, body };
  }
  const isForReading = stated !== undefined || named !== knownMimetype(path) || READING_SUFFIXES.test(suffixOf(path));
  if (mimetype === PLAIN_TEXT && isForReading) {
    const lines = highlightLines(normalizeNewlines(decodeText(bytes)), path);
    return { title: filename, body: html`<pre class="textPlain">\n${joinHtml(lines, "\n")}</pre>` };
  }
  return (mimetype === HTML && embeddedHtml(visit, document, filename)) || raw(visit, document, mimetype);
}

function raw({ repo }: Visit, { bytes, etag, nonce, mimetype: stated }: Document, mimetype: string): Response {
  const charset = /; *charset="?[\w-]+"?/i.exec(stated ?? "")?.[0];
  // Text in another encoding names it itself, or is left to the browser's guess.
  const type = charset === undefined && isUtf8(bytes) ? contentTypeOf(mimetype) : mimetype + (charset ?? "");
  const headers = { ...securityHeaders(repo, nonce), "x-content-type-options": "nosniff", ...(etag && { etag }) };
  return withHeaders(respond(bytes, type), headers);
}

/** HTML that starts with `<div class="fossil-doc">`. As in Fossil, it is not sanitised: the CSP contains it. */
function embeddedHtml({ urls }: Visit, { bytes, version, nonce }: Document, filename: string): Page | undefined {
  const text = decodeText(bytes);
  const opening = /^\s*<div\s(?:"[^"]*"|'[^']*'|[^>"'])*>/i.exec(text.slice(0, 4000))?.[0] ?? "";
  if (!/\sclass\s*=\s*["']?(?:[\w -]* )?fossil-doc(?![\w-])/i.test(opening)) {
    return undefined;
  }
  const [, , title] = /\sdata-title\s*=\s*(["'])(.*?)\1/is.exec(opening) ?? [];
  const body = text.replace(
    /(\s(?:href|action|src)=["'])([^"'\s]*)/gi,
    (_, start: string, address: string) => start + expandVariables(address, escapeHtml(urls.mount), version ?? "tip"),
  );
  return { title: unescapeHtml(title ?? "") || filename, body: trusted(body), nonce };
}

/** In a wiki document, a link of the class `button` moves to the page's own menu. */
function withButtons(page: Page): Page {
  const markup = page.body.toString();
  if (!markup.includes(' class="button"')) {
    return page;
  }
  const actions: Link[] = [];
  const body = markup.replace(/(<a [^<>]*>)([^<]+)<\/a>/g, (link, tag: string, label: string) => {
    const href = attributeOf(tag, "href");
    if (href === undefined || attributeOf(tag, "class") !== "button") {
      return link;
    }
    actions.push({ label: textOf(label), href });
    return "";
  });
  return { ...page, actions, body: trusted(body) };
}
