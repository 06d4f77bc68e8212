// The timeline's rows.
import { fromJulian } from "../format/time.ts";
import type { BlobRef } from "./blobs.ts";
import { type EventFilter, eventConditions, shownComment } from "./event-filter.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";

/** Check-ins, wiki, tickets, technotes, forum posts and tag changes. */
export const EVENT_TYPES = ["ci", "w", "t", "e", "f", "g"] as const;
export type EventType = (typeof EVENT_TYPES)[number];

export interface TimelineEvent extends BlobRef {
  readonly type: EventType;
  readonly date: number;
  /** These three are as last edited. */
  readonly user: string;
  readonly comment: string;
  readonly colour: string | null;
}

export interface EventRange {
  readonly limit: number;
  /** Takes the events from the old end of the range. They are still returned newest first. */
  readonly isOldestFirst?: boolean;
  /** The rids of events. Unlike times, these part events of the same instant. */
  readonly olderThan?: number;
  readonly newerThan?: number;
}

type Row = Omit<TimelineEvent, "date"> & { date: number };

export function listEvents(repo: Repository, sight: Sight, filter: EventFilter, range: EventRange): TimelineEvent[] {
  const comment = shownComment(repo, sight);
  const { conditions, values } = eventConditions(sight, filter, comment);
  for (const [operator, rid] of [
    ["<", range.olderThan],
    [">", range.newerThan],
  ] as const) {
    if (rid !== undefined) {
      conditions.push(`(event.mtime, objid) ${operator} (SELECT mtime, objid FROM event WHERE objid = ?)`);
      values.push(rid);
    }
  }
  const direction = range.isOldestFirst ? "ASC" : "DESC";
  const events = repo.sql.all<Row>(
    `SELECT objid AS rid, (SELECT uuid FROM blob WHERE rid = objid) AS hash, type, event.mtime AS date,
            coalesce(euser, user, '') AS user, coalesce(${comment}, '') AS comment, bgcolor AS colour
       FROM event WHERE ${conditions.join(" AND ")} ORDER BY event.mtime ${direction}, objid ${direction} LIMIT +?`,
    ...values,
    range.limit,
  );
  for (const event of events) {
    event.date = fromJulian(event.date);
  }
  return range.isOldestFirst ? events.reverse() : events;
}

/** The events of these artifacts, newest first, those that carry the `hidden` tag too. */
export function eventsOf(repo: Repository, sight: Sight, rids: readonly number[]): TimelineEvent[] {
  return rids.length === 0 ? [] : listEvents(repo, sight, { rids, showsHidden: true }, { limit: rids.length });
}

/** A check-in as it was made, before any edit. */
export function originalOf({ sql }: Repository, rid: number): Pick<TimelineEvent, "user" | "comment" | "date"> {
  const row = sql.get<Row>(
    `SELECT coalesce(user, '') AS user, coalesce(comment, '') AS comment, coalesce(omtime, mtime) AS date
       FROM event WHERE objid = ?`,
    rid,
  ) as Row;
  return { user: row.user, comment: row.comment, date: fromJulian(row.date) };
}
