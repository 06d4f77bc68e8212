import { shortHash } from "../../format/hash.ts";
import { type Html, html, joinHtml } from "../../format/html.ts";
import type { Kind } from "../../search/kinds.ts";
import { marked } from "../../search/passages.ts";
import type { Term } from "../../search/query.ts";
import type { Hit } from "../../search/search.ts";
import type { Urls } from "../../web/urls.ts";
import { timeTag } from "../parts.ts";

/** `name` is for programs. */
export const KIND_NAMES: Readonly<Record<Kind, { name: string; one: string; many: string }>> = {
  w: { name: "wiki", one: "Wiki page", many: "Wiki" },
  d: { name: "document", one: "Document", many: "Documents" },
  t: { name: "ticket", one: "Ticket", many: "Tickets" },
  f: { name: "forum", one: "Forum post", many: "Forum" },
  e: { name: "technote", one: "Technote", many: "Technotes" },
  c: { name: "checkin", one: "Check-in", many: "Check-ins" },
};

const PAGES = { d: "/doc", t: "/tktview", f: "/forumpost", e: "/technote", c: "/info" };

export function hitUrl(urls: Urls, { kind, name }: Hit): string {
  const anchor = kind === "f" ? `#post-${shortHash(name)}` : "";
  return kind === "w" ? urls.wiki(name) : urls.to(`${PAGES[kind]}/${name}`) + anchor;
}

export function hitList(urls: Urls, hits: readonly Hit[], terms: readonly Term[]): Html {
  const item = (hit: Hit): Html => {
    const { kind, name, title, user, date, snippet } = hit;
    const where =
      kind === "d" ? name : kind === "c" || kind === "t" ? html`<span class="hash">${shortHash(name)}</span>` : "";
    const details = [KIND_NAMES[kind].one, where, user, date !== null && timeTag(date)].filter(Boolean);
    return html`<li data-item><a href="${hitUrl(urls, hit)}">${marked(title, terms)}</a>
      <small class="muted">${joinHtml(details, " · ")}</small>${snippet && html`<span class="snippet">${snippet}</span>`}</li>\n`;
  };
  return html`<div class="searchResult"><ol>${hits.map(item)}</ol></div>`;
}
