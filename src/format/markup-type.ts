export const FOSSIL_WIKI = "text/x-fossil-wiki";
export const MARKDOWN = "text/x-markdown";
export const PLAIN_TEXT = "text/plain";

/** The markup languages that Fossil knows. */
export type MarkupType = typeof FOSSIL_WIKI | typeof MARKDOWN | typeof PLAIN_TEXT;

/** An absent or unknown type is Fossil wiki markup. */
export function markupTypeOf(mimetype: string | undefined): MarkupType {
  return mimetype === MARKDOWN || mimetype === PLAIN_TEXT ? mimetype : FOSSIL_WIKI;
}
