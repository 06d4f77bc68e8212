import { Visitor } from "../auth/visitor.ts";
import { escapeHtml } from "../format/html.ts";
import { encodePath } from "../web/urls.ts";
import type { MenuEntry, SkinContext } from "./context.ts";
import { formatList, isList, parseList } from "./th1/list.ts";

/** A flat TH1 list of label, URL, capability expression and CSS classes. */
export const DEFAULT_MENU = `Home      /home        *             {}
Timeline  /timeline    {o r j}       {}
Files     /dir?ci=tip  o             desktoponly
Branches  /brlist      o             wideonly
Tags      /taglist     o             wideonly
Forum     /forum       {@2 3 4 5 6}  wideonly
Tickets   /ticket      r             wideonly
Wiki      /wiki        j             wideonly
Admin     /setup       {a s}         desktoponly
Logout    /logout      L             wideonly
Login     /login       !L            wideonly
`;

export const WORDS_PER_ENTRY = 4;

/** The menu entry that a page belongs under, when none leads to the page itself. */
const SECTIONS: readonly [string, RegExp][] = [
  ["/wiki", /^\/(?:w[a-z]+|technote\w*|event|attach\w+|ainfo|md_rules|wiki_rules)\b/],
  ["/timeline", /^\/(?:info|vinfo|ci|ci_edit|vdiff)\b/],
  ["/dir", /^\/(?:tree|file|fileedit|artifact|finfo|fdiff|annotate|blame)\b/],
  ["/brlist", /^\/leaves\b/],
  ["/ticket", /^\/(?:tkt\w+|tinfo|reportlist|rptview)\b/],
  ["/forum", /^\/forum/],
  ["/setup", /^\/(?:setup_|intermap|srchsetup|modreq)/],
  ["/home", /^\/(?:doc|index)\b/],
];

/** A menu that is not a list would take the rest of the header down with it, so it counts as absent. */
export function mainMenu({ repo, options }: SkinContext): string {
  if (repo === undefined) {
    return "";
  }
  const given = options.mainmenu ?? repo.config.text("mainmenu");
  const menu = given?.trim() && isList(given) ? given : DEFAULT_MENU;
  return options.extraMenu?.length ? withEntries(menu, options.extraMenu) : menu;
}

/** They go before the entries for administration and logging in. Skins print a label as markup. */
function withEntries(menu: string, entries: readonly MenuEntry[]): string {
  const words = parseList(menu);
  const last = words.findIndex(
    (word, index) => index % WORDS_PER_ENTRY === 1 && /^\/(?:setup|login|logout)$/.test(word),
  );
  const place = last < 0 ? words.length - (words.length % WORDS_PER_ENTRY) : last - 1;
  const added = entries.flatMap(({ label, path, needs = "*" }) => [
    escapeHtml(label),
    encodePath(path),
    formatList([...needs]),
    "wideonly",
  ]);
  return formatList(words.toSpliced(place, 0, ...added));
}

/** The URL of the entry that fits a page best, or empty. The page is a path and query below the mount point. */
export function currentEntry(menu: string, page: string): string {
  const urls = parseList(menu).filter((_, index) => index % WORDS_PER_ENTRY === 1);
  const section = SECTIONS.find(([, pattern]) => pattern.test(page))?.[0];
  const leading = urls.filter((url) => page.startsWith(url) && /^[/?&]?$/.test(page.charAt(url.length)));
  const pathOf = (url: string): string => url.replace(/\?.*/s, "");
  return (
    leading.sort((a, b) => b.length - a.length)[0] ??
    urls.find((url) => pathOf(url) === pathOf(page) && !url.includes("name=")) ??
    urls.find((url) => pathOf(url) === section && !url.includes("name=")) ??
    ""
  );
}

/** Answers a skin's questions about capability letters. */
export class Rights {
  private anonymous: string | undefined;

  constructor(private readonly context: Pick<SkinContext, "repo" | "visitor">) {}

  /** The letter `L` stands for being logged in. */
  hasAll(letters: string, held = this.context.visitor.letters): boolean {
    const isLoggedIn = this.context.visitor.login !== undefined;
    return [...letters].every((letter) => (letter === "L" ? isLoggedIn : held.includes(letter)));
  }

  /** Whether the visitor has these letters, or would after an anonymous login. */
  couldHaveAll(letters: string): boolean {
    const { repo, visitor } = this.context;
    this.anonymous ??= repo === undefined || visitor.login !== undefined ? "" : Visitor.of(repo, "anonymous").letters;
    return this.hasAll(letters, visitor.letters + this.anonymous);
  }

  /** A capability expression is true if any of its terms is. */
  satisfies(expression: string): boolean {
    return parseList(expression).some((term) => {
      const isNegated = term.startsWith("!");
      const plain = term.slice(isNegated ? 1 : 0);
      const holds = plain.startsWith("@") ? this.couldHaveAll(plain.slice(1)) : plain === "*" || this.hasAll(plain);
      return holds !== isNegated;
    });
  }
}
