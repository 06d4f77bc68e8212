// Which stretch of the chosen events one page shows, and the way to the pages on either side.
import { BadInput } from "../../format/errors.ts";
import { type Content, html } from "../../format/html.ts";
import type { EventFilter } from "../../repo/event-filter.ts";
import { type EventRange, listEvents, type TimelineEvent } from "../../repo/events.ts";
import type { Params } from "../../web/params.ts";
import { linkWith } from "../link-with.ts";
import { timeTag } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { type Moment, readMoment } from "./moments.ts";
import type { Selection } from "./selection.ts";

export interface Window {
  readonly events: readonly TimelineEvent[];
  /** Finishes the sentence "Events …". */
  readonly phrase?: Content;
  /** The rid of the event that the page is about. */
  readonly selected?: number;
  readonly newer?: string;
  readonly older?: string;
}

/** Even `n=all` is paged past this many. */
const MAX_EVENTS = 5000;
const DEFAULT_EVENTS = 50;
/** Fossil's links give times to the second, and take in the events of that second. */
const SLACK_MS = 1000;

export function readLimit(params: Params, fallback = DEFAULT_EVENTS): number {
  const name = params.has("n1") ? "n1" : "n";
  const limit = params.get(name) === "all" ? 0 : (params.integer(name, -1) ?? fallback);
  return limit <= 0 ? MAX_EVENTS : Math.min(limit, MAX_EVENTS);
}

export function readWindow(visit: Visit, selection: Selection): Window {
  const { repo, sight, params } = visit;
  const [after, before, circa] = ["a", "b", "c"].map((name) => readMoment(visit, name));
  const isBetween = after !== undefined && before !== undefined;
  const asked = readLimit(params);
  const limit = selection.isWhole || isBetween ? MAX_EVENTS : asked;
  const filter = isBetween ? narrow(selection.filter, after.time - SLACK_MS, before.time + SLACK_MS) : selection.filter;
  const list = (range: EventRange, since?: number, until?: number): TimelineEvent[] =>
    range.limit === 0 ? [] : listEvents(repo, sight, narrow(filter, since, until), range);
  const olderThan = readCursor(visit, "older");
  const newerThan = readCursor(visit, "newer");
  const { focus } = selection;

  let events: TimelineEvent[];
  let phrase: Content = isBetween && html`from ${timeTag(after.time)} to ${timeTag(before.time)}`;
  if (olderThan !== undefined || newerThan !== undefined || isBetween) {
    events = list({ limit, olderThan, newerThan, isOldestFirst: newerThan !== undefined });
  } else if (focus !== undefined) {
    const { rid, date } = focus.checkin;
    const newer = list({ limit: focus.hasNewer ? limit : 0, newerThan: rid, isOldestFirst: true });
    const own = list({ limit: MAX_EVENTS }, date - 1, date + 1).filter((event) => event.rid === rid);
    events = [...newer, ...own, ...list({ limit: focus.hasOlder ? limit : 0, olderThan: rid })];
  } else if (after !== undefined) {
    events = list({ limit, isOldestFirst: true }, after.time - SLACK_MS);
    phrase = html`since ${timeTag(after.time)}`;
  } else if (before !== undefined) {
    events = list({ limit }, undefined, before.time + SLACK_MS);
    phrase = html`up to ${timeTag(before.time)}`;
  } else if (circa !== undefined) {
    const newer = list({ limit: Math.ceil(limit / 2), isOldestFirst: true }, circa.time - 0.5);
    events = [...newer, ...list({ limit: Math.floor(limit / 2) }, undefined, circa.time - 0.5)];
    phrase = html`around ${timeTag(circa.time)}`;
  } else {
    events = list({ limit });
  }

  const beyond = (side: "older" | "newer", edge: TimelineEvent | undefined): string | undefined => {
    const range = side === "older" ? { olderThan: edge?.rid } : { newerThan: edge?.rid, isOldestFirst: true };
    const position = isBetween ? {} : { a: undefined, b: undefined, c: undefined };
    return edge !== undefined && list({ limit: 1, ...range }).length > 0
      ? linkWith(visit, { ...position, older: undefined, newer: undefined, [side]: edge.hash })
      : undefined;
  };
  const marked: Moment | undefined = readMoment(visit, "m") ?? readMoment(visit, "sel1") ?? circa;
  const selected = params.flag("nd") ? undefined : (marked?.rid ?? focus?.checkin.rid);
  return { events, phrase, selected, newer: beyond("newer", events[0]), older: beyond("older", events.at(-1)) };
}

export function pager({ newer, older }: Window): Content {
  const link = (href: string | undefined, rel: string, label: string): Content =>
    href !== undefined && html`<a class="button" rel="${rel}" href="${href}">${label}</a>`;
  return (
    (newer ?? older) &&
    html`<nav class="pager" aria-label="Pages">${link(newer, "prev", "← Newer")}${link(older, "next", "Older →")}</nav>`
  );
}

function narrow(filter: EventFilter, since: number | undefined, until: number | undefined): EventFilter {
  return {
    ...filter,
    since: since === undefined ? filter.since : Math.max(since, filter.since ?? since),
    until: until === undefined ? filter.until : Math.min(until, filter.until ?? until),
  };
}

function readCursor(visit: Visit, name: string): number | undefined {
  const moment = readMoment(visit, name);
  if (moment !== undefined && moment.rid === undefined) {
    throw new BadInput(`The parameter "${name}" must be the hash of an event.`);
  }
  return moment?.rid;
}
