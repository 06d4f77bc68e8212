// The breadcrumbs and tabs around the wiki's pages.
import type { Link, Page } from "../../skin/page.ts";
import { isListed } from "../../wiki/names.ts";
import { pageExists } from "../../wiki/pages.ts";
import { mayChange } from "../../wiki/rights.ts";
import type { Visit } from "../visit.ts";

/** A legal name has no room for more. */
const MAX_LEVELS = 50;

type Frame = Pick<Page, "breadcrumbs" | "actions" | "feature">;

/** For the views of one page. `current` is the path of the tab to mark. */
export function pageFrame(visit: Visit, name: string, current?: string): Frame {
  const { urls, visitor } = visit;
  const tab = (label: string, path: string, parameter = "name"): Link => ({
    label,
    href: urls.to(path, { [parameter]: name }),
    isCurrent: path === current,
  });
  const mayEdit = visitor.can("editWiki") && mayChange(visit, name);
  const mayOnlyAppend = !mayEdit && visitor.can("appendWiki") && mayChange(visit, name, "append");
  const actions = [
    tab("Read", "/wiki"),
    ...(mayEdit || current === "/wikiedit" ? [tab("Edit", "/wikiedit")] : []),
    ...(mayOnlyAppend || current === "/wikiappend" ? [tab("Append", "/wikiappend")] : []),
    tab("History", "/whistory"),
    tab("Attachments", "/attachlist", "page"),
    tab("Links", "/wlinks"),
  ];
  return { feature: "wiki", breadcrumbs: ancestors(visit, name), actions };
}

/** For the lists of pages. */
export function indexFrame({ urls, visitor }: Visit, current: string): Frame {
  const tabs = {
    "/wcontent": "All pages",
    "/wreview": "Needs a look",
    "/wwanted": "Wanted",
    "/worphans": "Orphans",
    "/wikisandbox": "Sandbox",
    ...(visitor.can("createWiki") && { "/wikinew": "New page" }),
  };
  const link = ([path, label]: [string, string]): Link => ({ label, href: urls.to(path), isCurrent: path === current });
  return { feature: "wiki", actions: Object.entries(tabs).map(link) };
}

/** Each part of a name before a slash leads to the page of that name, or else to the list of those below it. */
export function ancestors(visit: Visit, name: string): Link[] {
  const { urls } = visit;
  const parts = isListed(name) ? nameParts(name) : [];
  const links = parts.slice(0, -1).map((label, index) => {
    const above = parts.slice(0, index + 1).join("/");
    return { label, href: pageExists(visit, above) ? urls.wiki(above) : urls.to("/wcontent", { under: above }) };
  });
  return [{ label: "Wiki", href: urls.to("/wcontent") }, ...links];
}

/** The levels of a name. One with an empty level, such as a URL, has no place in a tree and stays whole. */
export function nameParts(name: string): string[] {
  const parts = name.split("/", MAX_LEVELS + 1);
  return parts.length > MAX_LEVELS || parts.some((part) => part.trim() === "") ? [name] : parts;
}
