import type { Html } from "../format/html.ts";

export interface Link {
  readonly label: string;
  readonly href: string;
  /** Marks the link to the view being shown. */
  readonly isCurrent?: boolean;
}

/** What a handler hands to the skin. */
export interface Page {
  readonly title: string;
  readonly body: Html;
  /** 200 by default. */
  readonly status?: number;
  /** The page's own level of navigation: Fossil's submenu. */
  readonly actions?: readonly Link[];
  /** The ancestors of this page, outermost first. */
  readonly breadcrumbs?: readonly Link[];
  /** Entry points in src/browser, by name without the suffix. */
  readonly scripts?: readonly string[];
  /** For pages that need more than a readable measure, such as diffs and the editor. */
  readonly isWide?: boolean;
  /** What relative links resolve against: an encoded path and query below the mount. The request's own by default. */
  readonly base?: string;
  /** The page family, for the skin's `current_feature`; the route's first segment by default. */
  readonly feature?: string;
  /** Further variables for the skin's templates, such as `doc_name`. */
  readonly variables?: Readonly<Record<string, string>>;
  /** The nonce that inline scripts in the body carry, if it has any. */
  readonly nonce?: string;
  /** Uses the built-in default, whatever the site's skin: for the pages that mend a broken one. */
  readonly ignoresSkin?: boolean;
}
