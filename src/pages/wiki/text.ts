// The text of a page, with the passages of each clash side by side.
import { type Html, html } from "../../format/html.ts";
import { MARKDOWN } from "../../format/markup-type.ts";
import { type Clash, type Passage, parseClashes } from "../../wiki/merge/clashes.ts";
import type { FullVersion } from "../../wiki/versions.ts";
import { type Rendered, renderText, type Source } from "../render.ts";
import type { Visit } from "../visit.ts";
import { byline } from "./parts.ts";

/** Each passage is rendered alone. A page with more shows the stored markers, which read well enough. */
const MAX_PASSAGES = 100;
/** It is repeated before every piece. */
const MAX_OPENER_LENGTH = 200;

type RenderedWithClashes = Rendered & { readonly clashes: number };

export function renderPage(visit: Visit, page: FullVersion): RenderedWithClashes {
  return renderWithClashes(visit, {
    text: withoutOwnHeading(page),
    mimetype: page.mimetype,
    place: "wiki",
    page: page.name,
    withContents: true,
  });
}

export function renderWithClashes(visit: Visit, source: Source): RenderedWithClashes {
  const { text, mimetype } = source;
  const segments = parseClashes(text);
  const clashes = segments.filter((segment): segment is Clash => typeof segment !== "string");
  if (clashes.length === 0 || clashes.flatMap(({ passages }) => passages).length > MAX_PASSAGES) {
    return { ...renderText(visit, source), clashes: clashes.length };
  }
  // A clash may fall inside a block of code, which each piece must then open again.
  let opener = "";
  const render = (piece: string): Html =>
    renderText(visit, { ...source, text: opener + piece, withContents: false }).body;
  const side = (passage: Passage): Html =>
    html`<div class="clash-side"><p class="clash-author">${byline(passage)}</p>
      ${passage.text === "" ? html`<p class="muted">Removed this passage.</p>` : render(passage.text)}</div>`;
  const pieces = segments.map((segment) => {
    const isPlain = typeof segment === "string";
    const piece = isPlain ? render(segment) : html`<div class="clash">${segment.passages.map(side)}</div>`;
    opener = openBlock(opener + (isPlain ? segment : segment.passages[0]?.text), mimetype);
    return piece;
  });
  return { body: html`${pieces}`, clashes: clashes.length };
}

/** The skin shows the name as a heading already. */
function withoutOwnHeading({ text, name, mimetype }: FullVersion): string {
  const heading = `# ${name}\n\n`;
  return mimetype === MARKDOWN && text.startsWith(heading) ? text.slice(heading.length - "\n".length) : text;
}

/** The line that opened the block of code in which the text ends, or nothing. */
function openBlock(text: string, mimetype: string | undefined): string {
  if (mimetype !== MARKDOWN) {
    return text.lastIndexOf("<verbatim>") > text.lastIndexOf("</verbatim>") ? "<verbatim>\n" : "";
  }
  let open: { line: string; fence: string } | undefined;
  for (const [line, fence = ""] of text.matchAll(/^(`{3,}|~{3,}).*/gm)) {
    if (open === undefined) {
      open = { line, fence };
    } else if (fence.startsWith(open.fence) && line.trimEnd() === fence) {
      open = undefined;
    }
  }
  return open === undefined || open.line.length > MAX_OPENER_LENGTH ? "" : `${open.line}\n`;
}
