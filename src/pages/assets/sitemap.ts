import { type Html, html } from "../../format/html.ts";
import { Rights } from "../../skin/menu.ts";
import { isList, parseList } from "../../skin/th1/list.ts";
import { HTML_TYPE, respond } from "../../web/response.ts";
import type { Reply } from "../route.ts";
import { routes } from "../routes.ts";
import type { Visit } from "../visit.ts";

const GROUPS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  Project: { Home: "/home", Timeline: "/timeline", Search: "/search" },
  Code: {
    Files: "/dir?ci=tip",
    "File tree": "/tree?ci=tip&type=tree",
    Branches: "/brlist",
    Tags: "/taglist",
    Leaves: "/leaves",
    "Unversioned files": "/uvlist",
  },
  Wiki: {
    "All pages": "/wcontent",
    "New page": "/wikinew",
    "Markdown rules": "/md_rules",
    "Fossil wiki rules": "/wiki_rules",
  },
  Discussion: { Tickets: "/ticket", "New ticket": "/tktnew", Forum: "/forum" },
  You: { Account: "/login", Skins: "/skins" },
  Admin: { Settings: "/setup", Users: "/setup_ulist", Moderation: "/modreq" },
};

const WORDS_PER_EXTRA = 3;

/** /sitemap: the pages that the visitor may open. `popup` gives the list alone, for a skin's menu. */
export function showSitemap(visit: Visit): Reply {
  const { urls, params } = visit;
  const link = ([label, url]: [string, string]): Html =>
    html`<li data-item><a href="${url.startsWith("/") && urls.mount}${url}">${label}</a></li>`;
  const groups = Object.entries(GROUPS).map(([heading, entries]) => ({
    heading,
    links: Object.entries(entries).filter(([, url]) => mayOpen(visit, url)),
  }));
  const items = [...groups, { heading: "More", links: extraLinks(visit) }]
    .filter(({ links }) => links.length > 0)
    .map(({ heading, links }) => html`<li><strong>${heading}</strong><ul>${links.map(link)}</ul></li>`);
  const body = html`<ul id="sitemap">${items}</ul>`;
  return params.has("popup") ? respond(body.toString(), HTML_TYPE) : { title: "Site map", body };
}

/** Whether the route for a path lets the visitor in. */
export function mayOpen({ visitor }: Visit, url: string): boolean {
  const needs = routes.find(({ path }) => path === url.split("?")[0])?.needs ?? [];
  return needs === "nothing" || [needs].flat().some((capability) => visitor.can(capability));
}

/** The setting `sitemap-extra` is a flat list of label, URL and capability expression. */
function extraLinks(visit: Visit): [string, string][] {
  const list = visit.repo.config.text("sitemap-extra") ?? "";
  const words = isList(list) ? parseList(list) : [];
  const rights = new Rights(visit);
  const links: [string, string][] = [];
  for (let start = 0; start + WORDS_PER_EXTRA <= words.length; start += WORDS_PER_EXTRA) {
    const [label = "", url = "", expression = ""] = words.slice(start, start + WORDS_PER_EXTRA);
    if (isList(expression) && rights.satisfies(expression)) {
      links.push([label, url]);
    }
  }
  return links;
}
