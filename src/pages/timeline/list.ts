// Events as a table with the graph beside it, in the DOM that Fossil's skins style.
import { type Content, type Html, html } from "../../format/html.ts";
import { DAY_MS, formatTime } from "../../format/time.ts";
import { parentsOf } from "../../repo/ancestry.ts";
import { type Labels, labelsOf } from "../../repo/branches.ts";
import { eventsOf, type TimelineEvent } from "../../repo/events.ts";
import { mentionsOf } from "../../repo/mentions.ts";
import { drawGraph } from "../graph/draw.ts";
import { hashLink } from "../parts.ts";
import { renderComment } from "../render.ts";
import type { Visit } from "../visit.ts";
import { clip, describeEvent, phraseHtml } from "./describe.ts";
import { KINDS, readableTypes } from "./kinds.ts";
import { branchLink, stateBadges, tagLink, tintStyle, userLink } from "./labels.ts";

export interface ListOptions {
  /** The rid of the event to highlight. */
  readonly selected?: number;
  readonly hasGraph?: boolean;
  /** The graph's edges, if they are not those between check-ins. */
  readonly parents?: ReadonlyMap<number, readonly number[]>;
  /** More to show under an event. */
  readonly detail?: (event: TimelineEvent) => Content;
}

const MAX_MENTIONS = 200;

/** The events must be newest first. */
export function eventList(visit: Visit, events: readonly TimelineEvent[], options: ListOptions = {}): Html {
  const { repo, sight, urls } = visit;
  const { hasGraph = true } = options;
  const rids = events.map(({ rid }) => rid);
  const labels = labelsOf(repo, sight, rids);
  const parents = options.parents ?? (hasGraph ? parentsOf(repo, sight, rids) : undefined);
  const rows = withDateRows(events);
  const drawings = drawGraph(
    rows.map((row) =>
      hasGraph && typeof row !== "string" && row.type === "ci"
        ? { id: row.rid, parents: parents?.get(row.rid) ?? [], branch: labels.get(row.rid)?.branch }
        : undefined,
    ),
  );
  const user = once((name) => userLink(urls, name));
  const branch = once((name) => branchLink(urls, name));
  const around = urls.to("/timeline");

  const eventRow = (event: TimelineEvent, own: Labels, graph: Html): Html => {
    const isCheckin = event.type === "ci";
    const comment = isCheckin
      ? renderComment(visit, clip(event.comment))
      : phraseHtml(describeEvent(visit, event, own));
    const kind = !isCheckin && html`<span class="badge">${KINDS[event.type].label}</span> `;
    const refs = html`${own.branch !== undefined && branch(own.branch)}${own.tags.map((tag) => html` ${tagLink(urls, tag)}`)}`;
    const state = stateBadges(isCheckin ? own : { ...own, isLeaf: false });
    const selected = event.rid === options.selected && html` class="timelineSelected" id="selected"`;
    return html`<tr data-item data-hash="${event.hash}"${selected}><td class="timelineTime">${clockTime(event.date)}</td>${graph}<td class="timelineModernCell"${tintStyle(event.colour)}><span class="timelineModernComment">${kind}${comment}</span> <span class="timelineModernDetail">${hashLink(urls, event.hash)} ${user(event.user)} ${refs}${state}</span>${options.detail?.(event)}</td></tr>`;
  };
  const body = rows.map((row, index) => {
    const graph = html`<td class="timelineGraph graph-cell">${drawings[index]}</td>`;
    return typeof row === "string"
      ? html`<tr class="timelineDateRow"><td></td>${graph}<td><div class="divider timelineDate"><a href="${around}?ymd=${row}">${row}</a></div></td></tr>`
      : eventRow(row, labels.get(row.rid) as Labels, graph);
  });
  return html`<table class="timelineTable">${body}</table>`;
}

/** The events, of the kinds that the visitor may read, whose text links to this hash or ticket id. */
export function mentioningEvents({ repo, sight, visitor }: Visit, hash: string): TimelineEvent[] {
  const types = readableTypes(visitor);
  return eventsOf(repo, sight, mentionsOf(repo, hash))
    .filter((event) => types.includes(event.type) && event.hash !== hash)
    .slice(0, MAX_MENTIONS);
}

function withDateRows(events: readonly TimelineEvent[]): (TimelineEvent | string)[] {
  const rows: (TimelineEvent | string)[] = [];
  let lastDay: number | undefined;
  for (const event of events) {
    const day = Math.floor(event.date / DAY_MS);
    if (day !== lastDay) {
      rows.push(formatTime(event.date).slice(0, "YYYY-MM-DD".length));
    }
    rows.push(event);
    lastDay = day;
  }
  return rows;
}

function clockTime(time: number): string {
  const minutes = Math.floor((time - Math.floor(time / DAY_MS) * DAY_MS) / 60_000);
  return `${String(Math.floor(minutes / 60)).padStart(2, "0")}:${String(minutes % 60).padStart(2, "0")}`;
}

/** A list names the same few users and branches again and again. */
function once(make: (name: string) => Html): (name: string) => Html {
  const made = new Map<string, Html>();
  return (name) => made.get(name) ?? (made.set(name, make(name)).get(name) as Html);
}
