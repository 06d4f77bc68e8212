// What the search index needs to know of a repository.
import { fromJulian } from "../format/time.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";

export interface CheckinText {
  readonly hash: string;
  readonly comment: string;
  readonly user: string;
  readonly date: number;
}

/**
 * Changes whenever an artifact arrives, leaves, is published or is indexed anew, and not for a login. The newest
 * blob goes by its hash, because the rid of a rejected one is used again.
 */
export function contentStamp({ sql }: Repository): string {
  const stamp = sql.value<string>(
    `SELECT json_array((SELECT rid || ' ' || uuid FROM blob ORDER BY rid DESC LIMIT 1), (SELECT max(rcvid) FROM rcvfrom),
       (SELECT count(*) FROM event), (SELECT count(*) FROM phantom),
       (SELECT count(*) || ' ' || total(rid) FROM private), (SELECT schema_version FROM pragma_schema_version))`,
  );
  return stamp ?? "";
}

/** Reads the repository as it is at one moment, so that a stamp describes what is read with it. */
export function atOneMoment<T>({ sql }: Repository, work: () => T): T {
  return sql.snapshot(work);
}

/** With their comments, authors and dates as last amended. */
export function checkinTexts({ sql }: Repository, sight: Sight): CheckinText[] {
  const rows = sql.all<Omit<CheckinText, "date"> & { mtime: number }>(
    `SELECT uuid AS hash, CAST(coalesce(ecomment, comment, '') AS TEXT) AS comment, coalesce(euser, user, '') AS user, mtime
       FROM event JOIN blob ON rid = objid WHERE type = 'ci' AND ${sight.allows("objid")}`,
  );
  return rows.map(({ hash, comment, user, mtime }) => ({ hash, comment, user, date: fromJulian(mtime) }));
}

/** The hash of each technote's newest version. Its event will not do, as a held version takes that over. */
export function newestTechnotes({ sql }: Repository, sight: Sight): string[] {
  return sql.column(
    `SELECT uuid FROM tag CROSS JOIN blob ON blob.rid = (
       SELECT v.rid FROM tagxref v WHERE v.tagid = tag.tagid AND v.srcid = v.rid AND ${sight.allows("v.rid")}
        ORDER BY v.mtime DESC, v.rid DESC LIMIT 1)
      WHERE tagname > 'event-' AND tagname < 'event.'`,
  );
}
