// The API that modules see. This file ships with the package and imports nothing, so that a module can use it alone:
//   /** @type {import("shale-cgi").Module} */

/** What a module's index.js exports. It is called once, and must register all that the module adds before it returns. */
export type Module = (shale: Shale) => void;

export interface Shale {
  /** The name of the module's folder. */
  readonly name: string;
  /** A template that escapes every string put into it. */
  html(parts: TemplateStringsArray, ...values: Content[]): Markup;
  route(route: Route): void;
  menu(entry: MenuEntry): void;
  /** Adds `{{name argument}}` to Markdown and Fossil wiki markup. A string that it returns is text; markup is sanitised. */
  macro(name: string, expand: (call: MacroCall) => Content): void;
  renderer(renderer: Renderer): void;
  /** Returning a string refuses the save, with that string as the reason. */
  beforeSave(hook: (edit: Edit, site: Site) => string | undefined): void;
  afterSave(hook: (edit: SavedEdit, site: Site) => void | Promise<void>): void;
  afterPush(hook: (push: Push, site: Site) => void | Promise<void>): void;
  /** Declares a type of record. The result opens those records on a site. */
  records<const F extends Fields>(type: string, fields: F): (site: Site) => Records<ValuesOf<F>>;
}

/** HTML made by `html` or `render`. */
export interface Markup {
  toString(): string;
}

/** Strings are text, and are escaped. `false`, `null` and `undefined` print nothing. */
export type Content = Markup | string | number | false | null | undefined | readonly Content[];

/** Fossil's capability letters, of which the visitor must have one: `"j"`, `"as"`. `"*"` admits everyone. */
export type Needs = string;

/** One repository, as the present visitor may see and change it. */
export interface Site {
  /** Undefined when nobody is logged in. */
  readonly user: string | undefined;
  readonly projectName: string;
  /** The variables of the control file's `setenv:` lines, which is how a host configures a module. */
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly wiki: Wiki;
  can(needs: Needs): boolean;
  /** A link within the site, such as `url("/wiki", { name })`. */
  url(path: string, query?: Readonly<Record<string, string | number | undefined>>): string;
  /** A link to a file in the module's `static` folder. */
  staticUrl(file: string): string;
  /** Sanitised HTML for a text, which is Markdown unless a type is given. */
  render(text: string, mimetype?: string): Markup;
  /** Writes to the error log. */
  log(message: string): void;
}

export interface PageSummary {
  readonly name: string;
  /** A hash, to give as `base` when saving. */
  readonly version: string;
  readonly user: string;
  readonly date: Date;
}

export interface WikiPage extends PageSummary {
  readonly text: string;
  readonly mimetype: string;
}

/** A visitor who may not read the wiki finds it empty. */
export interface Wiki {
  read(name: string): WikiPage | undefined;
  /** The pages whose names start with the prefix, in the order of their names. */
  list(prefix?: string): PageSummary[];
  /** The names of the pages that link to this one. */
  backlinks(name: string): string[];
  /**
   * Saves as the visitor, under their rights, and merges with whatever was saved since `base`. Without a base it is a
   * creation, which keeps the text of any page of that name too. It works only during a POST, and runs no hooks.
   */
  save(page: { name: string; text: string; base?: string; mimetype?: string; comment?: string }): PageSummary;
}

export interface Route {
  /** Such as `/tasks`. It also matches the paths below it, and takes precedence over Shale's own. */
  readonly path: string;
  readonly needs: Needs;
  /** What a POST needs as well. Every POST must also come from this site. */
  readonly postNeeds?: Needs;
  /** Errors are `{error}` instead of a page, and callers may use HTTP Basic. */
  readonly json?: boolean;
  readonly get?: Handler;
  readonly post?: Handler;
}

/** Returning nothing means that there is no such thing: 404. */
export type Handler = (request: RouteRequest, site: Site) => Reply | undefined | Promise<Reply | undefined>;

export interface RouteRequest {
  /** The path after the route's own, without a leading slash. */
  readonly rest: string;
  /** The query, and the fields of a posted form. */
  readonly params: URLSearchParams;
  /** The value of a posted `application/json` body; otherwise undefined. */
  readonly json: unknown;
}

/** A page in the skin, JSON, a file, or a redirect to an address from `site.url`, where `message` is shown once. */
export type Reply =
  | { readonly title: string; readonly body: Content; readonly status?: number }
  | { readonly json: unknown; readonly status?: number }
  | { readonly content: string | Uint8Array; readonly type: string; readonly status?: number }
  | { readonly redirect: string; readonly message?: string };

export interface MenuEntry {
  readonly label: string;
  readonly path: string;
  readonly needs?: Needs;
}

export interface MacroCall {
  /** What follows the name, trimmed. */
  readonly argument: string;
  /** The wiki page that holds the macro, if it is one. */
  readonly page: string | undefined;
  readonly site: Site;
  /** The headings of the text that holds the macro. */
  headings(): readonly { readonly level: number; readonly text: string; readonly href: string }[];
  /** Another page as HTML, with its own macros expanded. */
  include(page: WikiPage): Markup;
}

export interface Renderer {
  readonly mimetypes?: readonly string[];
  /** Without the dot. */
  readonly suffixes?: readonly string[];
  /** What it returns is sanitised, so a string here is HTML. */
  render(text: string, site: Site): Markup | string;
}

export interface Edit {
  readonly name: string;
  /** Empty when the page is being deleted. */
  readonly text: string;
  readonly mimetype: string;
  readonly comment: string | undefined;
}

export interface SavedEdit extends Edit {
  readonly version: string;
  /** Whether the edit waits for a moderator, so that others must not learn of it yet. */
  readonly isHeld: boolean;
}

export interface Push {
  /** Of the public artifacts that one round of a push brought. */
  readonly hashes: readonly string[];
}

/** What becomes of a field that two people change at once. */
export type MergeRule = "last" | "greatest" | "least" | "sum" | "concatenate" | "text" | "makeUnique";

export interface Field {
  readonly type: "string" | "number" | "boolean" | "list";
  readonly required?: boolean;
  readonly unique?: boolean;
  /** `last` by default. */
  readonly merge?: MergeRule;
}

export type Fields = Readonly<Record<string, Field>>;

export type Value = string | number | boolean | readonly string[];

type TypeOf<F extends Field> = { string: string; number: number; boolean: boolean; list: readonly string[] }[F["type"]];

export type ValuesOf<F extends Fields> = { readonly [Name in keyof F]?: TypeOf<F[Name]> };

export interface StoredRecord<Values> {
  readonly id: string;
  /** To give as the base of an update. Its form is not fixed. */
  readonly version: string;
  readonly values: Values;
  readonly user: string;
  readonly date: Date;
}

/** A value that breaks a constraint is refused with an error that names it, which a route answers with 400 or 409. */
export interface Records<Values> {
  /** This, `update` and `delete` work only during a POST. They check no capability: the route's `postNeeds` does. */
  create(values: Values): StoredRecord<Values>;
  get(id: string): StoredRecord<Values> | undefined;
  /** Oldest first: all records, those with the given values, or those that a function accepts. */
  query(where?: Values | ((values: Values) => boolean)): StoredRecord<Values>[];
  /** Changes fields of the version `base`, and merges with whatever changed since, a deletion too. `null` clears one. */
  update(
    id: string,
    base: string,
    changes: { readonly [Name in keyof Values]?: Values[Name] | null },
  ): StoredRecord<Values>;
  delete(id: string): void;
}
