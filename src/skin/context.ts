import type { Visitor } from "../auth/visitor.ts";
import type { Html } from "../format/html.ts";
import type { Repository } from "../repo/repository.ts";
import type { Request } from "../web/request.ts";

/** What the control file says about appearance. */
export interface SkinOptions {
  /** A built-in name, or a folder if it has a slash. */
  readonly skin?: string;
  /** The text of the main menu, overriding the repository's. */
  readonly mainmenu?: string;
  readonly jsmode?: "inline" | "separate" | "bundled";
  /** What modules add to the main menu. */
  readonly extraMenu?: readonly MenuEntry[];
}

export interface MenuEntry {
  /** Plain text. */
  readonly label: string;
  /** Below the mount point. */
  readonly path: string;
  /** Capability letters, of which any one is enough. Everyone sees the entry if this is `*` or absent. */
  readonly needs?: string;
}

/** The TH1 commands that render markup. */
export type MarkupCommand = "wiki" | "markdown" | "decorate";

export interface SkinContext {
  readonly request: Request;
  /** Absent for pages that belong to no repository, such as the repository list. */
  readonly repo?: Repository;
  readonly visitor: Visitor;
  readonly options: SkinOptions;
  /** A notice from the previous request, shown above the content. */
  readonly message?: Html;
  /** Without it, the commands that render markup show their text as it is. */
  readonly renderMarkup?: (command: MarkupCommand, text: string) => { readonly body: Html; readonly title?: string };
}
