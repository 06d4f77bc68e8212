import { type Content, type Html, html } from "../../format/html.ts";
import { currentAttachments } from "../../repo/attachments.ts";
import type { Version } from "../../repo/wiki-versions.ts";
import type { Page } from "../../skin/page.ts";
import { securityHeaders } from "../../skin/policy.ts";
import { HTML_TYPE, redirect, respond, withHeaders } from "../../web/response.ts";
import { encodeQuery } from "../../web/urls.ts";
import { followPointers, homeOf } from "../../wiki/lineage.ts";
import { isListed, isSandbox } from "../../wiki/names.ts";
import { pagesUnder } from "../../wiki/pages.ts";
import { mayChange } from "../../wiki/rights.ts";
import { readVersion, requireVersion } from "../../wiki/versions.ts";
import { withMessage } from "../message.ts";
import { timeTag } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { showContents } from "./contents.ts";
import { ancestors, pageFrame } from "./frame.ts";
import { findNamed } from "./lookup.ts";
import { pageNotices } from "./notices.ts";
import { byline, nearMatchNotice, postButton } from "./parts.ts";
import { renderPage } from "./text.ts";
import { pageTree } from "./tree.ts";

const MAX_SUBPAGES = 200;
const MAX_FILES = 20;

/**
 * /wiki?name=PAGE, or /wiki/PAGE. `id` is a version; `p` stays on a rename's pointer; `nsm` leaves out the tabs, and
 * `popup` all but the text. With no name, the list of pages.
 */
export function showPage(visit: Visit): Reply {
  const { params, urls } = visit;
  const id = params.optional("id");
  if (id !== undefined) {
    return present(visit, requireVersion(visit, id), { isOld: true });
  }
  const name = params.optional("name");
  if (name === undefined) {
    return showContents(visit);
  }
  const page = findNamed(visit, name);
  if (page === undefined && isSandbox(name)) {
    return redirect(urls.to("/wikisandbox"));
  }
  if (page === undefined || page.isDeleted) {
    return showMissing(visit, page?.name ?? name, page);
  }
  const target = params.has("p") ? page : followPointers(visit, page);
  if (target !== page) {
    return withMessage(redirect(urls.wiki(target.name)), visit, "info", `"${page.name}" has been renamed to this.`);
  }
  return present(visit, page);
}

export function present(visit: Visit, version: Version, { isOld = false } = {}): Reply {
  const page = readVersion(visit.repo, version);
  const { title = page.name, body, clashes } = renderPage(visit, page);
  if (visit.params.has("popup")) {
    return withHeaders(respond(body.toString(), HTML_TYPE), securityHeaders(visit.repo));
  }
  const frame = pageFrame(visit, isOld ? homeOf(visit, page) : page.name, "/wiki");
  return {
    ...frame,
    ...(visit.params.has("nsm") && { actions: undefined }),
    title,
    // As in Fossil, a relative link in a page starts at the mount point, whichever address showed the page.
    base: visit.request.path === "/wiki" ? undefined : `/wiki${encodeQuery({ name: page.name })}`,
    body: html`${pageNotices(visit, page, { isOld, clashes })}${body}
      ${!isOld && html`${subpages(visit, page.name)}${attachedFiles(visit, page.name)}${colophon(visit, page)}`}`,
  };
}

function subpages(visit: Visit, name: string): Content {
  const pages = pagesUnder(visit, `${name}/`).filter((page) => isListed(page.name));
  const all = html`<p><a href="${visit.urls.to("/wcontent", { under: name })}">All ${pages.length} pages</a></p>`;
  return (
    pages.length > 0 &&
    html`<nav aria-label="Pages below this one"><h2 class="section">Pages under ${name}</h2>
      ${pages.length > MAX_SUBPAGES ? all : pageTree(visit.urls, pages, name)}</nav>`
  );
}

function attachedFiles(visit: Visit, page: string): Content {
  const { urls } = visit;
  const files = currentAttachments(visit, { kind: "page", id: page });
  const links = files
    .slice(0, MAX_FILES)
    .map(({ filename: file }) => html`<a class="badge" href="${urls.to("/attachview", { page, file })}">${file}</a> `);
  const more = html`<a href="${urls.to("/attachlist", { page })}">and ${files.length - MAX_FILES} more</a>`;
  return (
    files.length > 0 &&
    html`<p class="wiki-files"><span class="muted">Attached</span> ${links}${files.length > MAX_FILES && more}</p>`
  );
}

function colophon(visit: Visit, { name, hash, user, date }: Version): Html {
  const link = (label: string, path: string): Html => html`<a href="${visit.urls.to(path, { name })}">${label}</a>`;
  const mayChangeIt = visit.visitor.can("editWiki") && isListed(name) && mayChange(visit, name);
  return html`<footer class="wiki-colophon muted">
    <span>Edited by ${user}, <a href="${visit.urls.to("/wdiff", { id: hash })}">${timeTag(date)}</a></span>
    ${link("Who wrote what", "/wblame")}
    ${mayChangeIt && [link("Append", "/wikiappend"), link("Rename", "/wikirename"), link("Delete", "/wikidelete")]}</footer>`;
}

function showMissing(visit: Visit, name: string, deletion: Version | undefined): Page {
  const { urls, visitor } = visit;
  const edit = urls.to("/wikiedit", { name });
  const mayCreate = mayChange(visit, name);
  const near = nearMatchNotice(visit, name);
  const state = deletion
    ? html`This page was deleted by ${byline(deletion)}.`
    : html`There is no page named “${name}”.`;
  return {
    ...(deletion ? pageFrame(visit, name, "/wiki") : { breadcrumbs: ancestors(visit, name) }),
    title: name,
    status: 404,
    body: html`${near}<p>${state}</p><div class="button-row">
      ${deletion && mayCreate && postButton(urls.to("/wikirestore", { name }), "Restore it", "primary")}
      ${mayCreate && html`<a class="button${!near && !deletion && " primary"}" href="${edit}">Create this page</a>`}
      ${!mayCreate && visitor.login === undefined && html`<a class="button" href="${edit}">Log in to create it</a>`}
      <a class="button" href="${urls.to("/search", { s: name })}">Search for it</a></div>${subpages(visit, name)}`,
  };
}
