import { html } from "../../format/html.ts";
import type { Page } from "../../skin/page.ts";
import { listPages } from "../../wiki/pages.ts";
import { count, hiddenFields } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { ancestors, indexFrame } from "./frame.ts";
import { pageTree } from "./tree.ts";

/** /wcontent and /wfind: `title` is a part of the name, `under` its start; `all` adds deleted and renamed pages. */
export function showContents(visit: Visit): Page {
  const { params, urls } = visit;
  const [title, under, all] = [params.optional("title"), params.optional("under"), params.flag("all")];
  const wanted = title?.trim().normalize().toLowerCase();
  const pages = listPages(visit, { all })
    .filter(({ name }) => under === undefined || name.startsWith(`${under}/`))
    .filter(({ name }) => wanted === undefined || name.normalize().toLowerCase().includes(wanted));
  const none = title === undefined && under === undefined ? "This wiki has no pages yet." : "No page has such a name.";
  return {
    ...indexFrame(visit, "/wcontent"),
    title: under === undefined ? "Wiki" : `Pages under ${under}`,
    breadcrumbs: under === undefined ? undefined : ancestors(visit, under),
    body: html`<form class="filters wiki-filters" action="${urls.to("/wcontent")}">${hiddenFields({ under })}
      <input type="search" name="title" value="${title}" aria-label="Part of a name" placeholder="Part of a name">
      <label><input type="checkbox" name="all"${all && html` checked`}> Deleted and renamed too</label>
      <button>Filter</button><span class="muted">${count(pages.length, "page")}</span></form>
      ${pages.length === 0 ? html`<p class="empty">${none}</p>` : pageTree(urls, pages, under)}
      <footer class="wiki-colophon muted"><a href="${urls.to("/timeline", { y: "w" })}">Recent changes</a>
        <a href="${urls.to("/timeline", { y: "e" })}">Technotes</a>
        ${visit.visitor.can("checkIn") && html`<a href="${urls.to("/technoteedit")}">New technote</a>`}
        <a href="${urls.to("/attachlist")}">All attachments</a></footer>`,
  };
}
