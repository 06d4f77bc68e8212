// The door from pages to markup: every text that a user wrote is rendered through here.
import { type Html, html } from "../format/html.ts";
import type { Visit } from "./visit.ts";

export interface Source {
  readonly text: string;
  /** An absent or unknown type is Fossil wiki markup. */
  readonly mimetype?: string;
  /** Where the text lives, which decides the letter of `safe-html` that applies. `file` is a README or a file view. */
  readonly place: "wiki" | "forum" | "ticket" | "file" | "doc";
  /** The wiki page that the text is, or is about to be. */
  readonly page?: string;
  /** For a checked-in file: its path, and the version name that relative links and `$CURRENT` keep. */
  readonly file?: { readonly version: string; readonly path: string };
  /** Adds a table of contents if the text is long. */
  readonly withContents?: boolean;
}

export interface Rendered {
  readonly body: Html;
  /** From front matter or, in a document, the leading heading. */
  readonly title?: string;
}

export function renderText(_visit: Visit, source: Source): Rendered {
  return { body: html`<pre class="textPlain">${source.text}</pre>` };
}

/** One line of wiki markup, such as a check-in comment. */
export function renderComment(_visit: Visit, comment: string): Html {
  return html`${comment}`;
}
