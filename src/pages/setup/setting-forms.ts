// The settings that the admin pages offer. Their names and values are Fossil's.
import { DEFAULT_MENU, WORDS_PER_ENTRY } from "../../skin/menu.ts";
import { isList, parseList } from "../../skin/th1/list.ts";

export interface Setting {
  readonly name: string;
  readonly label: string;
  readonly hint?: string;
  /** One line of text by default. A map gives the labels of a fixed set of values. */
  readonly kind?: "flag" | "lines" | ReadonlyMap<string, string>;
  /** What holds while nothing is stored. */
  readonly preset?: string;
  /** Says what is wrong with a value that is not empty. */
  readonly check?: (value: string) => string | undefined;
}

interface SettingForm {
  readonly title: string;
  readonly settings: readonly Setting[];
}

const PROJECT: readonly Setting[] = [
  {
    name: "project-name",
    label: "Name",
    hint: "The wiki page of this name is the front page, unless one is set below.",
  },
  { name: "project-description", label: "Description", kind: "lines" },
  {
    name: "index-page",
    label: "Front page",
    hint: "A path on this site, such as /doc/trunk/README.md or /timeline.",
    check: matching(/^\/(?![/\\])/, "must be a path that starts with one slash, such as /timeline"),
  },
  {
    name: "mainmenu",
    label: "Main menu",
    kind: "lines",
    preset: DEFAULT_MENU.trim(),
    hint: "Four words for each entry: label, URL, who sees it (* for all, or capability letters) and CSS classes. Put {braces} around a word that is empty or has spaces. Empty the box to get the default back.",
    check: listOf(WORDS_PER_ENTRY),
  },
  {
    name: "sitemap-extra",
    label: "More links for the site map",
    kind: "lines",
    hint: "Three words for each: label, URL and who sees it.",
    check: listOf(3),
  },
];

const ACCESS: readonly Setting[] = [
  {
    name: "redirect-to-https",
    label: "Redirect to HTTPS",
    kind: new Map(Object.entries({ 0: "Never", 1: "The login page", 2: "Every page" })),
    preset: "0",
    hint: "Turn it on only once the site answers over HTTPS.",
  },
  flag(
    "localauth",
    "Require a login even on this machine",
    'Otherwise "localauth" makes local visitors the setup user.',
  ),
  flag("remote_user_ok", "Accept the web server's login", "The user that it names in REMOTE_USER must exist here too."),
  flag("http_authentication_ok", "Accept HTTP Basic authentication on every page"),
  { ...flag("auto-captcha", "Let guests log in with one click", "Otherwise they must copy some digits."), preset: "1" },
  {
    name: "cookie-expire",
    label: "Hours that a login lasts",
    preset: "8766",
    check: matching(/^[1-9]\d{0,5}$/, "must be a whole number from 1 to 999999"),
  },
  {
    name: "public-pages",
    label: "Public pages",
    hint: "Globs, such as /doc/trunk/www/*. On these pages everyone has the capabilities below.",
  },
  {
    name: "default-perms",
    label: "Capabilities on public pages",
    preset: "u",
    check: matching(/^[b-rt-zA-Z2-7]+$/, "must be capability letters, without a or s"),
  },
  flag("access-log", "Record attempts to log in"),
  flag("admin-log", "Record the changes made on these pages"),
];

const MODERATION: readonly Setting[] = [
  flag("modreq-wiki", "Hold wiki edits and attachments for approval", "But for those of wiki moderators (l)."),
  flag(
    "modreq-tkt",
    "Hold ticket changes for approval",
    'But for those of ticket moderators (q). Forum posts are held whenever their author lacks "4".',
  ),
];

const WIKI: readonly Setting[] = [
  {
    ...flag("wiki-about", "Show wiki pages about branches, tags and check-ins", "Their names are like branch/trunk."),
    preset: "1",
  },
  {
    name: "fileedit-glob",
    label: "Checked-in files that can be edited in the browser",
    hint: "Globs, such as *.md, docs/*. Only users who may check in can edit them.",
  },
  {
    name: "safe-html",
    label: "Where Markdown may hold any HTML",
    hint: "Letters: b for checked-in files, f for the forum, t for tickets, w for the wiki. Name only the places whose every author you trust.",
    check: matching(/^[bftw]+$/, "must be some of the letters b, f, t and w"),
  },
];

const SEARCHED = {
  doc: "Documents",
  wiki: "Wiki",
  technote: "Technotes",
  ci: "Check-ins",
  tkt: "Tickets",
  forum: "Forum",
};

const SEARCH: readonly Setting[] = [
  ...Object.entries(SEARCHED).map(([kind, label]) => ({ ...flag(`search-${kind}`, label), preset: "1" })),
  { name: "doc-glob", label: "Files that are documents", hint: "Globs, such as *.md, www/*.wiki." },
  { name: "doc-branch", label: "Branch of the documents", hint: "The main branch, if this is empty." },
];

/** By path. */
export const SETTING_FORMS: ReadonlyMap<string, SettingForm> = new Map([
  ["/setup_config", { title: "Project", settings: PROJECT }],
  ["/setup_access", { title: "Access", settings: ACCESS }],
  ["/setup_modreq", { title: "Moderation", settings: MODERATION }],
  ["/setup_wiki", { title: "Wiki", settings: WIKI }],
  ["/srchsetup", { title: "Search", settings: SEARCH }],
]);

function flag(name: string, label: string, hint?: string): Setting {
  return { name, label, hint, kind: "flag", preset: "0" };
}

function matching(pattern: RegExp, complaint: string): Setting["check"] {
  return (value) => (pattern.test(value) ? undefined : complaint);
}

/** In both kinds of list, the third word of an entry is a capability expression, which is itself a list. */
function listOf(wordsPerEntry: number): Setting["check"] {
  return (value) => {
    if (!isList(value) || !parseList(value).every((word, index) => index % wordsPerEntry !== 2 || isList(word))) {
      return "has a brace, bracket or quote that is not closed";
    }
    const { length } = parseList(value);
    return length % wordsPerEntry === 0
      ? undefined
      : `needs ${wordsPerEntry} words for each entry, but has ${length} in all`;
  };
}
