import { type Html, html } from "../../format/html.ts";
import { MAX_SEARCH_LENGTH } from "../../format/limits.ts";
import { ALL_KINDS, KINDS, type Kind, searchableKinds } from "../../search/kinds.ts";
import { parseQuery } from "../../search/query.ts";
import { search } from "../../search/search.ts";
import type { Link, Page } from "../../skin/page.ts";
import { json, type Response } from "../../web/response.ts";
import { pageLinks, readPaging } from "../paging.ts";
import { count, hiddenFields, notice } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { hitList, hitUrl, KIND_NAMES } from "./hits.ts";

const PAGE_SIZE = 20;
const MAX_PAGE_SIZE = 250;
const SUGGESTIONS = 8;

/** /search: `s` is the text, `y` is `all` or the letter of one kind, and `n` and `x` page the results. */
export function showSearch(visit: Visit): Page {
  return searchPage(visit, requestedKind(visit));
}

export function showWikiSearch(visit: Visit): Page {
  return searchPage(visit, "w");
}

export function showDocumentSearch(visit: Visit): Page {
  return searchPage(visit, "d");
}

export function showTicketSearch(visit: Visit): Page {
  return searchPage(visit, "t");
}

/** /search/suggestions.json: the best few matches of `s`, whose last word may be unfinished. Also takes `y`. */
export function sendSuggestions(visit: Visit): Response {
  const { repo, visitor, params, urls } = visit;
  const kind = requestedKind(visit);
  const terms = parseQuery(params.get("s") ?? "", true);
  const hits = search(repo, visitor, { terms, kinds: kind && [kind], limit: SUGGESTIONS });
  return json(hits.map((hit) => ({ kind: KIND_NAMES[hit.kind].name, title: hit.title, url: hitUrl(urls, hit) })));
}

function requestedKind({ params, visitor }: Visit): Kind | undefined {
  const kind = params.choice("y", ["all", ...ALL_KINDS]);
  if (kind === undefined || kind === "all") {
    return undefined;
  }
  visitor.require(KINDS[kind].needs);
  return kind;
}

function searchPage(visit: Visit, kind: Kind | undefined): Page {
  const { repo, visitor, params, urls } = visit;
  const text = params.get("s")?.trim() ?? "";
  const offered = searchableKinds(repo, visitor);
  const isOff = kind === undefined ? offered.length === 0 : !offered.includes(kind);
  const tab = (y: Kind | undefined): Link => ({
    label: y === undefined ? "All" : KIND_NAMES[y].many,
    href: urls.to("/search", { s: text || undefined, y }),
    isCurrent: y === kind,
  });
  const form = html`<div class="searchForm"><form class="page-search" role="search" aria-label="Search" action="${urls.to("/search")}">
    <input type="search" name="s" value="${text}" maxlength="${MAX_SEARCH_LENGTH}" aria-label="Words to find"${text === "" && html` autofocus`}>
    ${hiddenFields({ y: kind })}<button class="primary">Search</button>
  </form></div>`;
  const body = isOff
    ? notice("info", "This search is switched off in the repository's settings.")
    : html`${form}${results(visit, text, kind)}`;
  return { title: "Search", body, actions: [undefined, ...offered].map(tab), scripts: ["suggest"], feature: "search" };
}

function results(visit: Visit, text: string, kind: Kind | undefined): Html {
  const { repo, visitor, urls } = visit;
  const terms = parseQuery(text);
  const { size, offset } = readPaging(visit, PAGE_SIZE);
  const limit = Math.min(size, MAX_PAGE_SIZE);
  const hits = search(repo, visitor, { terms, kinds: kind && [kind], limit, offset, withSnippets: true });
  const total = hits[0]?.total;
  if (text === "") {
    return html`<p class="muted">Every word must match. Put quotes around an exact word or phrase.</p>`;
  }
  if (total === undefined) {
    return html`<p class="empty">${offset === 0 ? "Nothing" : "Nothing more"} matches “${text}”.</p>`;
  }
  return html`<p class="muted" role="status">${count(total, "result")}</p>${hitList(urls, hits, terms)}
    ${pageLinks(visit, "/search", { s: text, y: kind }, { size: limit, offset }, offset + limit < total)}`;
}
