import { Visitor } from "../auth/visitor.ts";
import { type Html, html } from "../format/html.ts";
import { count, hiddenFields, timeTag } from "../pages/parts.ts";
import { withRepository } from "../repo/overview.ts";
import { dress } from "../skin/dress.ts";
import type { Page } from "../skin/page.ts";
import { Params } from "../web/params.ts";
import type { Request } from "../web/request.ts";
import { type Response, withHeaders } from "../web/response.ts";
import { Urls } from "../web/urls.ts";
import { HIDDEN_FROM_LIST, type Listed, listRepositories } from "./listing.ts";
import { searchAll } from "./search-all.ts";
import type { HostSettings } from "./settings.ts";
import { descend } from "./tree.ts";

const ORDERS = ["name", "project", "activity"] as const;
type Order = (typeof ORDERS)[number];

interface ListView {
  readonly urls: Urls;
  readonly filter: string;
  readonly order: Order;
  readonly showsDescription: boolean;
  readonly showsLoginGroup: boolean;
}

/** `/?q=WORDS&sort=name|project|activity`: the repositories of a directory. `/?s=WORDS` searches them all. */
export function showRepolist(settings: HostSettings, directory: string, request: Request): Response {
  const params = new Params(new URLSearchParams(request.query));
  const { FOSSIL_REPOLIST_TITLE: title, FOSSIL_REPOLIST_SHOW: columns = "" } = settings.site.environment ?? {};
  const all = listRepositories(settings, directory);
  const listed = all.filter(({ overview }) => overview?.listSkin !== HIDDEN_FROM_LIST);
  const view: ListView = {
    urls: Urls.of(request),
    filter: params.get("q")?.trim() ?? "",
    order: params.choice("sort", ORDERS) ?? "name",
    showsDescription: columns.includes("description"),
    showsLoginGroup: columns.includes("login-group"),
  };
  const words = params.get("s")?.trim() ?? "";
  const page: Page = { title: title || "Repositories", body: searchForm(view.urls, words), feature: "repolist" };
  if (words === "") {
    const list = { ...page, body: html`${page.body}${listBody(listed, view)}`, scripts: ["repolist"] };
    return inSkin(list, settings, all, request);
  }
  const body = html`${page.body}${searchAll(settings, listed, request, words)}`;
  const breadcrumbs = [{ label: page.title, href: view.urls.to("/") }];
  const results = inSkin({ ...page, title: "Search", body, breadcrumbs }, settings, all, request);
  return withHeaders(results, { "cache-control": "private, no-cache" });
}

function searchForm(urls: Urls, words: string): Html {
  const label = "Search all repositories";
  return html`<div class="searchForm"><form role="search" aria-label="${label}" action="${urls.to("/")}">
    <input type="search" name="s" value="${words}" placeholder="${label}" aria-label="${label}"><button>Search</button>
  </form></div>`;
}

function inSkin(page: Page, settings: HostSettings, all: readonly Listed[], request: Request): Response {
  const lender = all.find(({ overview, shadowedBy }) => overview?.listSkin && shadowedBy === undefined);
  if (lender === undefined) {
    return dress(page, { request, visitor: new Visitor(undefined, ""), options: settings.site });
  }
  // The page stands at the lender's address, so that the skin finds its own style sheet and logo.
  const lent = descend(request, `/${lender.name}`, "/");
  return withRepository(lender.path, (repo) =>
    dress(page, { request: lent, repo, visitor: Visitor.of(repo, undefined), options: settings.site }),
  );
}

function listBody(listed: readonly Listed[], view: ListView): Html {
  const shown = sorted(matching(listed, view), view.order);
  const table = html`<div class="scroll"><table class="list repolist">
    <thead><tr>
      ${heading("Repository", "name", view)}${heading("Project", "project", view)}
      ${view.showsLoginGroup && html`<th scope="col">Login group</th>`}${heading("Last activity", "activity", view)}
    </tr></thead>
    <tbody>${shown.map((entry) => row(entry, view))}</tbody>
  </table></div>`;
  return html`<form class="filters" action="${view.urls.to("/")}">
      <input type="search" name="q" value="${view.filter}" placeholder="Filter by name" aria-label="Filter by name">
      ${hiddenFields({ sort: view.order === "name" ? undefined : view.order })}<button>Filter</button>
    </form>
    ${shown.length > 0 && table}
    <p class="muted repolist-count" role="status">${count(shown.length, "repository", "repositories")}</p>`;
}

function matching(listed: readonly Listed[], view: ListView): readonly Listed[] {
  const fold = (text: string): string => text.normalize().toLowerCase();
  const words = fold(view.filter).split(/\s+/).filter(Boolean);
  const textOf = ({ name, overview }: Listed): string =>
    fold([name, overview?.projectName, view.showsDescription ? overview?.description : ""].join(" "));
  return listed.filter((entry) => words.every((word) => textOf(entry).includes(word)));
}

function sorted(listed: readonly Listed[], order: Order): readonly Listed[] {
  const project = ({ name, overview }: Listed): string => overview?.projectName || name;
  switch (order) {
    case "name":
      return listed;
    case "project":
      return listed.toSorted((a, b) => project(a).localeCompare(project(b)));
    case "activity":
      return listed.toSorted((a, b) => (b.overview?.lastActivity ?? 0) - (a.overview?.lastActivity ?? 0));
  }
}

function heading(label: string, order: Order, view: ListView): Html {
  const direction = order === "activity" ? "descending" : "ascending";
  const href = view.urls.to("/", { q: view.filter || undefined, sort: order });
  return html`<th scope="col"${order === view.order && html` aria-sort="${direction}"`}><a href="${href}">${label}</a></th>`;
}

function row({ name, overview, fault, shadowedBy }: Listed, view: ListView): Html {
  const reason =
    shadowedBy === undefined ? fault : `Shadowed by ${shadowedBy}.fossil. Rename that file or this folder.`;
  const label = reason === undefined ? html`<a href="${view.urls.to(`/${name}/home`)}">${name}</a>` : name;
  const note = reason ?? (view.showsDescription && overview?.description);
  const project = html`${overview?.projectName}${note && html` <small class="muted">${note}</small>`}`;
  const group = view.showsLoginGroup && html`<td>${overview?.loginGroup}</td>`;
  const activity = overview?.lastActivity !== undefined && timeTag(overview.lastActivity);
  return html`<tr data-item><td>${label}</td><td>${project}</td>${group}<td>${activity}</td></tr>\n`;
}
