import { type Content, type Html, html, joinHtml } from "../../format/html.ts";
import type { TimelineEvent } from "../../repo/events.ts";
import { type CheckinChange, changesIn } from "../../repo/file-history.ts";
import type { Link } from "../../skin/page.ts";
import { withHeaders } from "../../web/response.ts";
import { changeLine } from "../code/change-line.ts";
import { finish } from "../finish.ts";
import { count, hiddenFields, selectOptions } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { aboutSection } from "./about.ts";
import { KINDS, readableTypes } from "./kinds.ts";
import { eventList } from "./list.ts";
import { readsClock } from "./moments.ts";
import { readSelection, readType } from "./selection.ts";
import { pager, readWindow } from "./window.ts";

const MAX_FILES_LISTED = 50;
const FORM_FIELDS = ["y", "s", "u", "v", "older", "newer"];

/** /timeline: every kind of event in one stream. docs/browsing.md lists the parameters. */
export function showTimeline(visit: Visit): Reply {
  const { params } = visit;
  const selection = readSelection(visit);
  const window = readWindow(visit, selection);
  const { events, selected } = window;
  const phrases = [...selection.phrases, window.phrase].filter(Boolean);
  const noun = selection.filter.types?.join() === "ci" ? "check-in" : "event";
  const summary = html`<p class="timeline-summary">${count(events.length, noun)} ${joinHtml(phrases, ", ")}</p>`;
  const detail = params.flag("v") ? fileLists(visit, events) : undefined;
  const list =
    events.length === 0
      ? html`<p class="empty">Nothing here.</p>`
      : eventList(visit, events, { selected, hasGraph: !params.flag("ng"), detail });
  const page = {
    title: "Timeline",
    body: html`${filterForm(visit)}${about(visit)}${phrases.length > 0 && summary}${list}${pager(window)}`,
    actions: params.flag("nsm") ? [] : historyTabs(visit, "/timeline"),
    isWide: true,
  };
  return readsClock(params) ? withHeaders(finish(page, visit), { "cache-control": "no-store" }) : page;
}

/** The tabs that the timeline shares with the lists of branches, tags and leaves. */
export function historyTabs({ urls, visitor }: Visit, current: string): Link[] {
  const lists = visitor.can("readFiles") ? { "/brlist": "Branches", "/taglist": "Tags", "/leaves": "Leaves" } : {};
  const tabs = Object.entries({ "/timeline": "Timeline", ...lists, "/timeline.rss": "RSS" });
  return tabs.map(([path, label]) => ({ label, href: urls.to(path), isCurrent: path === current }));
}

function filterForm(visit: Visit): Html {
  const { params, urls, visitor } = visit;
  const kinds = readableTypes(visitor).map((type) => [type, KINDS[type].plural] as const);
  const kept = params.entries().filter(([name]) => !FORM_FIELDS.includes(name));
  const isFiltered = params.entries().some(([, value]) => value !== "");
  return html`<form class="filters timeline-filters" action="${urls.to("/timeline")}">${hiddenFields(Object.fromEntries(kept))}
<select name="y" aria-label="Kind of event">${selectOptions([["all", "Everything"], ...kinds], readType(visit))}</select>
<input type="search" name="s" value="${params.get("s")}" placeholder="Comment" aria-label="Text in the comment">
<input name="u" value="${params.get("u")}" placeholder="User" aria-label="User" size="8">
<label><input type="checkbox" name="v"${params.flag("v") && html` checked`}> Files</label>
<button>Filter</button>${isFiltered && html` <a href="${urls.to("/timeline")}">Clear</a>`}</form>`;
}

function about(visit: Visit): Content {
  const { params } = visit;
  const branch = params.optional("r");
  const tag = params.optional("t");
  if (params.flag("nowiki") || params.has("ms")) {
    return undefined;
  }
  return branch === undefined ? tag && aboutSection(visit, "tag", tag) : aboutSection(visit, "branch", branch);
}

function fileLists({ repo, sight, urls }: Visit, events: readonly TimelineEvent[]): (event: TimelineEvent) => Content {
  const byCheckin = new Map<number, CheckinChange[]>(events.map(({ rid }) => [rid, []]));
  for (const change of changesIn(repo, sight, [...byCheckin.keys()])) {
    byCheckin.get(change.checkin)?.push(change);
  }
  return ({ rid, hash }) => {
    const changes = byCheckin.get(rid) ?? [];
    const items = changes.slice(0, MAX_FILES_LISTED).map((change) => html`<li>${changeLine(urls, change, hash)}</li>`);
    const more = changes.length - items.length;
    return items.length > 0 && html`<ul class="filelist">${items}${more > 0 && html`<li>and ${more} more</li>`}</ul>`;
  };
}
