// Pieces that several of the wiki's pages show.
import { type Content, type Html, html, joinHtml } from "../../format/html.ts";
import type { Version } from "../../repo/wiki-versions.ts";
import type { Urls } from "../../web/urls.ts";
import { nearMatches } from "../../wiki/pages.ts";
import { notice, timeTag } from "../parts.ts";
import type { Visit } from "../visit.ts";

export function pageLink(urls: Urls, name: string): Html {
  return html`<a href="${urls.wiki(name)}">${name}</a>`;
}

export function pageLinks(urls: Urls, names: readonly string[], separator: string): Html {
  return joinHtml(
    names.map((name) => pageLink(urls, name)),
    separator,
  );
}

export function pageList(urls: Urls, names: readonly string[], whenEmpty: string): Html {
  return names.length === 0
    ? html`<p class="empty">${whenEmpty}</p>`
    : html`<ul class="wiki-names">${names.map((name) => html`<li data-item>${pageLink(urls, name)}</li>`)}</ul>`;
}

export function byline({ user, date }: Pick<Version, "user" | "date">): Html {
  return html`${user}, ${timeTag(date)}`;
}

/** A button that posts to an address, and sends nothing else. */
export function postButton(action: string, label: string, style?: "primary" | "danger"): Html {
  return html`<form method="post" action="${action}"><button class="${style}">${label}</button></form>`;
}

/** A notice with a row of things to do about it. */
export function offer(tone: "info" | "warning", message: Content, buttons: Content): Html {
  return notice(tone, html`<p>${message}</p>${buttons && html`<div class="button-row">${buttons}</div>`}`);
}

export function nearMatchNotice(visit: Visit, name: string): Content {
  const names = nearMatches(visit, name);
  return names.length > 0 && notice("info", html`Did you mean ${pageLinks(visit.urls, names, " or ")}?`);
}
