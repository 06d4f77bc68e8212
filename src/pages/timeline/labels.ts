// The small marks that stand beside a check-in, wherever one is shown.
import { type Html, html } from "../../format/html.ts";
import type { Labels } from "../../repo/branches.ts";
import type { Urls } from "../../web/urls.ts";
import { branchColour } from "../graph/draw.ts";

export function branchLink(urls: Urls, branch: string): Html {
  return html`<a class="ref branch ${branchColour(branch)}" href="${urls.to("/timeline", { r: branch })}">${branch}</a>`;
}

export function tagLink(urls: Urls, tag: string): Html {
  return html`<a class="ref tag" href="${urls.to("/timeline", { t: tag })}">${tag}</a>`;
}

export function userLink(urls: Urls, user: string): Html {
  return html`${user !== "" && html`<a class="user" href="${urls.to("/timeline", { u: user })}">${user}</a>`}`;
}

export function stateBadges({ isLeaf, isClosed, isPrivate }: Labels): Html {
  const leaf = isLeaf && html` <span class="timelineLeaf badge">${isClosed ? "closed leaf" : "leaf"}</span>`;
  return html`${leaf}${isPrivate && html` <span class="badge warning">unpublished</span>`}`;
}

/** A `bgcolor` tag is any text, and only a plain colour may reach a style attribute. */
export function tintStyle(colour: string | null): Html | false {
  return colour !== null && /^(#[0-9a-f]{3,8}|[a-z]{3,20})$/i.test(colour) && html` style="--tint:${colour}"`;
}
