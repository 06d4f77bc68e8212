// Mentions between tickets and check-ins, from Fossil's `backlink` table.
import { fromJulian } from "../format/time.ts";
import type { BlobRef } from "./blobs.ts";
import { BacklinkSource } from "./index/backlinks.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";
import { IS_TICKET_TAG } from "./ticket-changes.ts";
import { findTicket, type Ticket } from "./tickets.ts";

export interface LinkedCheckin extends BlobRef {
  readonly date: number;
  readonly user: string;
  readonly comment: string;
}

/** A link holds any four or more of a hash's first digits. Takes the hash three times. */
const LINKS_TO = "target >= substr(?, 1, 4) AND target <= ? AND target = substr(?, 1, length(target))";

/** The check-ins whose comment links to the ticket, oldest first. */
export function checkinsMentioning({ sql }: Repository, sight: Sight, id: string): LinkedCheckin[] {
  const rows = sql.all<Omit<LinkedCheckin, "date"> & { mtime: number }>(
    `SELECT rid, uuid AS hash, mtime, coalesce(euser, user, '') AS user, coalesce(ecomment, comment, '') AS comment
       FROM event JOIN blob ON rid = objid
      WHERE objid IN (SELECT srcid FROM backlink WHERE srctype = ${BacklinkSource.checkin} AND ${LINKS_TO})
        AND type = 'ci' AND ${sight.allows("objid")} ORDER BY mtime`,
    id,
    id,
    id,
  );
  return rows.map(({ mtime, ...checkin }) => ({ ...checkin, date: fromJulian(mtime) }));
}

/** The tickets that a check-in's comment links to, and those that link to it. */
export function ticketsAround(repo: Repository, sight: Sight, { rid, hash }: BlobRef): Ticket[] {
  const prefixes = repo.sql.column<string>(
    `SELECT target FROM backlink WHERE srctype = ${BacklinkSource.checkin} AND srcid = ?
     UNION SELECT substr(tagname, 5) FROM backlink CROSS JOIN tagxref ON rid = backlink.srcid CROSS JOIN tag USING (tagid)
      WHERE srctype = ${BacklinkSource.ticket} AND ${LINKS_TO} AND ${IS_TICKET_TAG} AND ${sight.allows("rid")}`,
    rid,
    hash,
    hash,
    hash,
  );
  const tickets = prefixes.flatMap((prefix) => findTicket(repo, sight, prefix) ?? []);
  return [...new Map(tickets.map((ticket) => [ticket.id, ticket])).values()];
}
