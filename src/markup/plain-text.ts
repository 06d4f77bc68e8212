import { PLAIN_TEXT } from "../format/markup-type.ts";
import { BLOCK_TAGS } from "./allowed.ts";
import { splitLeadingHeading } from "./headings.ts";
import { HTML, languageOf, readDraft } from "./pipeline.ts";
import { textOf, unescapeHtml } from "./tags.ts";

const LINE_BREAK = new RegExp(`</?(?:br|${BLOCK_TAGS.join("|")})(?: [^<>]*)?>`, "g");

/** The words of a text as its readers see them, a block to a line, and its title if it has one. */
export function plainTextOf(source: string, mimetype: string | undefined): { title?: string; text: string } {
  const language = languageOf(mimetype);
  if (language === PLAIN_TEXT) {
    return { text: source };
  }
  const page = language === HTML ? splitPage(source) : { body: source };
  const draft = readDraft(page.body, { language });
  const lines = draft.content.replace(/\s+/g, " ").split(LINE_BREAK).map(textOf);
  const title = page.title ?? draft.title ?? splitLeadingHeading(draft.content)?.text;
  return { title, text: lines.filter((line) => line !== "").join("\n") };
}

/** A whole HTML page has a title, and parts that the sanitiser would show as text but a browser does not. */
function splitPage(page: string): { title?: string; body: string } {
  const [, element, attribute] = /<title>([^<]*)<\/title>|\sdata-title="([^"<]*)"/i.exec(page) ?? [];
  const body = page
    .replace(/<(script|style|title)\b[\s\S]*?(?:<\/\1>|$)/gi, "")
    .replace(/<\/?(?:html|head|body|meta|link|base|main|form|button|select|option|iframe|noscript)\b[^<>]*>/gi, " ");
  return { title: unescapeHtml(element ?? attribute ?? "").trim() || undefined, body };
}
