// The lists that come from the links between pages, and from their clashes and forks.
import { type Html, html } from "../../format/html.ts";
import type { Version } from "../../repo/wiki-versions.ts";
import type { Page } from "../../skin/page.ts";
import { followPointers } from "../../wiki/lineage.ts";
import { linksTo, orphanPages, pagesNeedingALook, wantedPages } from "../../wiki/links.ts";
import { parseForkName } from "../../wiki/names.ts";
import { listForks } from "../../wiki/open-forks.ts";
import { mayChange } from "../../wiki/rights.ts";
import { count } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { indexFrame, pageFrame } from "./frame.ts";
import { findNamed } from "./lookup.ts";
import { byline, pageLink, pageLinks, pageList, postButton } from "./parts.ts";

const MAX_WANTED = 1000;
const MAX_WANTING = 10;

/** /wlinks?name=PAGE: the pages that link to one, which need not exist. */
export function showLinks(visit: Visit): Page {
  const asked = visit.params.text("name");
  const page = findNamed(visit, asked);
  const name = page === undefined ? asked : followPointers(visit, page).name;
  return {
    ...pageFrame(visit, name, "/wlinks"),
    title: `What links to ${name}`,
    body: pageList(visit.urls, linksTo(visit, name), "No page links here."),
  };
}

/** /wwanted: the missing pages that are linked to. */
export function showWanted(visit: Visit): Page {
  const { urls } = visit;
  const wanted = wantedPages(visit);
  const rows = wanted.slice(0, MAX_WANTED).map(({ name, wantedBy }) => {
    const more = wantedBy.length - MAX_WANTING;
    return html`<tr data-item><td>${pageLink(urls, name)}</td><td>${pageLinks(urls, wantedBy.slice(0, MAX_WANTING), ", ")}
      ${more > 0 && html`and <a href="${urls.to("/wlinks", { name })}">${more} more</a>`}</td></tr>`;
  });
  return {
    ...indexFrame(visit, "/wwanted"),
    title: "Wanted pages",
    body: html`${table(["Missing page", "Linked from"], rows, "Every link leads to a page.")}
      ${wanted.length > MAX_WANTED && html`<p class="muted">${wanted.length - MAX_WANTED} more are not shown.</p>`}`,
  };
}

/** /worphans */
export function showOrphans(visit: Visit): Page {
  const names = orphanPages(visit);
  return {
    ...indexFrame(visit, "/worphans"),
    title: "Orphans",
    body: html`${names.length > 0 && html`<p>No other page links to these.</p>`}
      ${pageList(visit.urls, names, "Every page is linked from another.")}`,
  };
}

/** /wreview: the pages with clashes or hidden edits, and the forks that their authors have not merged. */
export function showReview(visit: Visit): Page {
  const { urls } = visit;
  const rows = pagesNeedingALook(visit).map(({ name, clashes, hiddenHeads }) => {
    const reasons = [clashes && count(clashes, "clash", "clashes"), hiddenHeads && count(hiddenHeads, "hidden edit")];
    const remedy =
      hiddenHeads > 0
        ? postButton(urls.to("/wikimerge", { name }), "Merge")
        : html`<a class="button" href="${urls.to("/wikiresolve", { name })}">Resolve</a>`;
    return html`<tr data-item><td>${pageLink(urls, name)}</td><td>${reasons.filter(Boolean).join(", ")}</td>
      <td>${mayChange(visit, name) && remedy}</td></tr>`;
  });
  const forkRow = (fork: Version): Html =>
    html`<tr data-item><td><a href="${urls.wiki(fork.name)}">${parseForkName(fork.name)?.page}</a></td><td>${byline(fork)}</td></tr>`;
  const forks = listForks(visit).map(forkRow);
  return {
    ...indexFrame(visit, "/wreview"),
    title: "Needs a look",
    body: html`${table(["Page", "Why", "Remedy"], rows, "No page has a clash or a hidden edit.")}
      ${forks.length > 0 && html`<h2 class="section">Authors’ open forks</h2>${table(["Fork of", "Last saved"], forks)}`}`,
  };
}

function table(headings: readonly string[], rows: readonly Html[], whenEmpty?: string): Html {
  return rows.length === 0
    ? html`<p class="empty">${whenEmpty}</p>`
    : html`<table class="list wiki-report"><thead><tr>${headings.map((text) => html`<th>${text}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
}
