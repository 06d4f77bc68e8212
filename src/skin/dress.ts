import type { Visitor } from "../auth/visitor.ts";
import { html } from "../format/html.ts";
import type { Repository } from "../repo/repository.ts";
import { BUILD } from "../runtime/embedded.ts";
import type { Request } from "../web/request.ts";
import { HTML_TYPE, type Response, respond } from "../web/response.ts";
import { Urls } from "../web/urls.ts";
import type { Page } from "./page.ts";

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
}

/** Wraps a page in the site's skin. */
export function dress(page: Page, { request }: SkinContext): Response {
  const urls = Urls.of(request);
  const document = html`<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title}</title><link rel="stylesheet" href="${urls.to("/style.css", { id: BUILD })}"></head>
<body><h1>${page.title}</h1>
<div class="submenu">${page.actions?.map((link) => html`<a class="label" href="${link.href}">${link.label}</a> `)}</div>
<div class="content">${page.body}</div>
${page.scripts?.map((name) => html`<script defer src="${urls.to(`/builtin/${name}.js`, { id: BUILD })}"></script>`)}
</body></html>`;
  return respond(document.toString(), HTML_TYPE, page.status);
}
