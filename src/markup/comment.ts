import { escapeHtml } from "../format/html.ts";
import { TooComplex } from "./budget.ts";
import type { LinkContext } from "./context.ts";
import { parseFossilWiki } from "./fossil-wiki/parse.ts";
import { bindLinks } from "./links.ts";
import { sanitize } from "./sanitize.ts";

/** A longer comment is shown without markup. */
const MAX_COMMENT_LENGTH = 100_000;

/** A tag other than those that the parser makes for links, whose text it has escaped. */
const WRITERS_TAG = /<\/?[a-z]/i;

/** A check-in comment. With `isPlain`, only its links are markup. A timeline has many, so few reach the sanitiser. */
export function formatComment(comment: string, isPlain: boolean, context: LinkContext): string {
  if (comment.length > MAX_COMMENT_LENGTH) {
    return escapeHtml(comment);
  }
  const parsed = parseFossilWiki(comment, isPlain ? "links" : "comment");
  try {
    return bindLinks(!isPlain && WRITERS_TAG.test(comment) ? sanitize(parsed) : parsed, context);
  } catch (error) {
    if (error instanceof TooComplex) {
      return escapeHtml(comment);
    }
    throw error;
  }
}
