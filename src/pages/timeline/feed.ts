import { NotFound } from "../../format/errors.ts";
import { type Html, html } from "../../format/html.ts";
import { type Labels, labelsOf, SYMBOLIC } from "../../repo/branches.ts";
import type { EventFilter } from "../../repo/event-filter.ts";
import { EVENT_TYPES, listEvents, type TimelineEvent } from "../../repo/events.ts";
import { changesTo } from "../../repo/file-history.ts";
import { findSubjectId } from "../../repo/mentions.ts";
import { type Response, respond } from "../../web/response.ts";
import { pageHistory } from "../../wiki/history.ts";
import { followPointers } from "../../wiki/lineage.ts";
import { requirePage } from "../../wiki/pages.ts";
import type { Visit } from "../visit.ts";
import { describeEvent, phraseText } from "./describe.ts";
import { readableTypes } from "./kinds.ts";
import { readType } from "./selection.ts";
import { readLimit } from "./window.ts";

const DEFAULT_ITEMS = 20;
/** The characters that XML has no way to write. */
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** /timeline.rss?y=&n=, for the whole site or for one `wiki` page, `tkt`, `tag` or file `name`. */
export function sendFeed(visit: Visit): Response {
  const { repo, sight, urls, params, visitor } = visit;
  const type = readType(visit);
  const types = readableTypes(visitor, type === "all" ? EVENT_TYPES : [type === "n" ? "t" : type]);
  const filter: EventFilter = { ...readSubject(visit), types, only: type === "n" ? "newTickets" : undefined };
  const events = listEvents(repo, sight, filter, { limit: readLimit(params, DEFAULT_ITEMS) });
  const labels = labelsOf(
    repo,
    sight,
    events.map(({ rid }) => rid),
  );
  const subject = params.optional("wiki", "tkt", "tag", "name");
  const title = subject === undefined ? repo.config.projectName : `${repo.config.projectName}: ${subject}`;
  const feed = html`<?xml version="1.0" encoding="utf-8"?>
<rss version="2.0" xmlns:dc="http://purl.org/dc/elements/1.1/">
<channel>
<title>${title}</title>
<link>${urls.base}/</link>
<description>${repo.config.text("project-description") || title}</description>
${events.map((event) => item(visit, event, labels.get(event.rid) as Labels))}</channel>
</rss>
`;
  return respond(String(feed).replace(NOT_XML, "\ufffd"), "application/rss+xml; charset=utf-8");
}

function readSubject(visit: Visit): EventFilter {
  const { repo, sight, params, visitor } = visit;
  const [page, ticket, tag, path] = ["wiki", "tkt", "tag", "name"].map((name) => params.optional(name));
  if (page !== undefined) {
    visitor.require("readWiki");
    return { rids: pageHistory(visit, followPointers(visit, requirePage(visit, page))).map(({ rid }) => rid) };
  }
  if (ticket !== undefined) {
    visitor.require("readTickets");
    const id = findSubjectId(repo, sight, "tkt", ticket);
    if (id === undefined) {
      throw new NotFound(`There is no ticket "${ticket}".`);
    }
    return { tags: [`tkt-${id}`] };
  }
  return {
    tags: tag === undefined ? undefined : [SYMBOLIC + tag],
    rids: path === undefined ? undefined : changesTo(repo, sight, path).map(({ checkin }) => checkin),
  };
}

function item(visit: Visit, event: TimelineEvent, labels: Labels): Html {
  const link = visit.urls.origin + visit.urls.info(event.hash);
  const names = [labels.branch ?? [], labels.tags].flat();
  const text =
    phraseText(describeEvent(visit, event, labels)) + (names.length > 0 ? ` (tags: ${names.join(", ")})` : "");
  // Readers take a description for HTML, so it is escaped twice.
  return html`<item>
<title>${text}</title>
<link>${link}</link>
<description>${String(html`${text}`)}</description>
<pubDate>${new Date(event.date).toUTCString()}</pubDate>
<dc:creator>${event.user}</dc:creator>
<guid>${link}</guid>
</item>
`;
}
