// What markup asks of the site that shows it. Markup itself knows no repository and no visitor.
import type { Urls } from "../web/urls.ts";

export type HashKind = "artifact" | "ticket" | "closed ticket";

export interface Heading {
  /** From 1 to 6. */
  readonly level: number;
  readonly id: string;
  readonly text: string;
}

export interface LinkContext {
  readonly urls: Urls;
  /** The URL of the page being shown. Links to a fragment need it, because skins set `<base href>`. */
  readonly self: string;
  /** For a checked-in file: what relative links and `$CURRENT` start from. */
  readonly file?: { readonly version: string; readonly path: string };
  /** Undefined if it cannot be told. */
  hasPage(name: string): boolean | undefined;
  findHash(prefix: string): HashKind | undefined;
  /** The JSON of an `interwiki:` setting, by its lower-case code. */
  interwiki(code: string): string | undefined;
}

/** What a macro knows of the text that calls it. */
export interface MacroScope {
  readonly headings: readonly Heading[];
  /** The wiki pages being rendered, outermost first. The last holds the call, if a page does. */
  readonly pages: readonly string[];
  /** Renders another text. The result stands for it, wherever it is put in the macro's own HTML. */
  render(source: { text: string; mimetype?: string; page?: string }): string;
}

/** What modules add to markup. The HTML that they return is sanitised. */
export interface Extensions {
  macro(name: string): ((argument: string, scope: MacroScope) => string) | undefined;
  /** The suffix is in lower case without its dot, and empty for a text that is no file. */
  renderer(mimetype: string, suffix: string): ((text: string) => string) | undefined;
}
