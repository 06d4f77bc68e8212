// What an editor's form sends.
import { BadInput, TooLarge } from "../../format/errors.ts";
import { MAX_PAGE_BYTES } from "../../format/limits.ts";
import { FOSSIL_WIKI, MARKDOWN, type MarkupType, PLAIN_TEXT } from "../../format/markup-type.ts";
import { normalizeNewlines } from "../../format/text.ts";
import type { Visit } from "../visit.ts";

/** Whether Preview was pressed, in which case the handler shows its form again and saves nothing. */
export function wantsPreview({ request, params }: Visit): boolean {
  return request.method === "POST" && params.has("preview");
}

/** With LF for line ends. `alias` is the field's name in Fossil's own form, where that differs. */
export function postedTextOfAnySize({ params }: Visit, alias = "content"): string {
  const posted = params.get("content") ?? params.get(alias);
  if (posted === undefined) {
    throw new BadInput('The parameter "content" is missing.');
  }
  return normalizeNewlines(posted);
}

/** The same, within the limit for a page. */
export function postedText(visit: Visit, alias?: string): string {
  const text = postedTextOfAnySize(visit, alias);
  if (Buffer.byteLength(text) > MAX_PAGE_BYTES) {
    throw new TooLarge(`The text is larger than the limit of ${MAX_PAGE_BYTES / 2 ** 20} MB.`);
  }
  return text;
}

export function postedMarkup({ params }: Visit, fallback: MarkupType = MARKDOWN): MarkupType {
  return params.choice("mimetype", [MARKDOWN, FOSSIL_WIKI, PLAIN_TEXT]) ?? fallback;
}
