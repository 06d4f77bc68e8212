import type { Visitor } from "../auth/visitor.ts";
import { type Html, html } from "../format/html.ts";
import type { Repository } from "../repo/repository.ts";
import { BUILD } from "../runtime/embedded.ts";
import type { Request } from "../web/request.ts";
import { HTML_TYPE, type Response, respond, withHeaders } from "../web/response.ts";
import { Urls } from "../web/urls.ts";
import type { Page } from "./page.ts";
import { securityHeaders } from "./policy.ts";

/** What the control file says about appearance. */
export interface SkinOptions {
  /** A built-in name, or a folder if it has a slash. */
  readonly skin?: string;
  /** The text of the main menu, overriding the repository's. */
  readonly mainmenu?: string;
  readonly jsmode?: "inline" | "separate" | "bundled";
}

export interface SkinContext {
  readonly request: Request;
  /** Absent for pages that belong to no repository, such as the repository list. */
  readonly repo?: Repository;
  readonly visitor: Visitor;
  readonly options: SkinOptions;
  /** A notice from the previous request, shown above the content. */
  readonly message?: Html;
}

/** Wraps a page in the site's skin. */
export function dress(page: Page, { request, repo, visitor, message }: SkinContext): Response {
  const urls = Urls.of(request);
  const name = repo?.config.projectName ?? "Shale";
  const menu = { Home: "/home", Timeline: "/timeline", Files: "/dir", Tickets: "/ticket", Wiki: "/wiki" };
  const document = html`<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
${page.base !== undefined && html`<base href="${request.mount}${page.base}">`}
<title>${page.title}</title><link rel="stylesheet" href="${urls.to("/style.css", { id: BUILD })}">
<link rel="icon" href="data:,"><script src="${urls.to("/builtin/site.js", { id: BUILD })}"></script></head>
<body class="${page.isWide && "is-wide"}"><header class="masthead"><a class="brand" href="${urls.to("/")}"><span>${name}</span></a>
<form class="site-search" role="search" action="${urls.to("/search")}"><input type="search" name="s" aria-label="Search" placeholder="Search"></form>
<div class="account"><a href="${urls.to("/login")}">${visitor.login ?? "Log in"}</a></div></header>
<nav class="mainmenu" aria-label="Site"><ul>${Object.entries(menu).map(([label, path]) => html`<li><a href="${urls.to(path)}">${label}</a></li>`)}</ul></nav>
<main><div class="title">${page.breadcrumbs && html`<nav class="breadcrumbs" aria-label="Breadcrumbs">${page.breadcrumbs.map((link) => html`<a href="${link.href}">${link.label}</a> `)}</nav>`}<h1>${page.title}</h1></div>
${page.actions && html`<div class="submenu">${page.actions.map((link) => html`<a class="label" href="${link.href}"${link.isCurrent && html` aria-current="page"`}>${link.label}</a> `)}</div>`}
<div class="content">${message}${page.body}</div></main>
${page.scripts?.map((name) => html`<script defer src="${urls.to(`/builtin/${name}.js`, { id: BUILD })}"></script>`)}
</body></html>`;
  return withHeaders(respond(document.toString(), HTML_TYPE, page.status), securityHeaders(repo));
}
