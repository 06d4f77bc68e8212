import { type Content, html } from "../../format/html.ts";
import { findPage, isLive } from "../../wiki/pages.ts";
import { mayChange } from "../../wiki/rights.ts";
import { readVersion } from "../../wiki/versions.ts";
import { renderText } from "../render.ts";
import type { Visit } from "../visit.ts";

/** The wiki page that describes a branch, a tag or a check-in, or a link to write one. */
export function aboutSection(visit: Visit, kind: "branch" | "tag" | "checkin", name: string): Content {
  const { repo, visitor, urls } = visit;
  if (!visitor.can("readWiki") || !repo.config.flag("wiki-about", true)) {
    return undefined;
  }
  const pageName = `${kind}/${name}`;
  const thing = kind === "checkin" ? "this check-in" : `${kind} ${name}`;
  const page = findPage(visit, pageName);
  const editor = visitor.can("checkIn") && mayChange(visit, pageName) && urls.to("/wikiedit", { name: pageName });
  if (page === undefined || !isLive(page)) {
    return editor && html`<p class="muted about-offer"><a href="${editor}">Write notes on ${thing}</a></p>`;
  }
  const { text, mimetype } = readVersion(repo, page);
  const { body } = renderText(visit, { text, mimetype, place: "wiki", page: pageName });
  return html`<section class="card about"><h2>About ${thing}${editor && html` <a href="${editor}">Edit</a>`}</h2>${body}</section>`;
}
