// The queries behind embedded documents.
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";

/** The hash of the last check-in that changed a file, on any branch. */
export function lastChangeTo({ sql }: Repository, sight: Sight, path: string): string | undefined {
  return sql.value(
    `SELECT uuid FROM filename JOIN mlink USING (fnid) JOIN event ON objid = mid JOIN blob ON rid = mid
      WHERE name = ? AND ${sight.allows("mid")} ORDER BY event.mtime DESC LIMIT 1`,
    path,
  );
}

/** The names of the branches or tags that were made last. It reads one row for each name, however long its history. */
export function recentNames(
  { sql }: Repository,
  sight: Sight,
  kind: "branch" | "tag",
  limit: number,
): readonly string[] {
  const query = `SELECT substr(tagname, 5) FROM tag JOIN tagxref ON tagxref.rowid =
              (SELECT rowid FROM tagxref WHERE tagid = tag.tagid AND tagtype > 0
                  AND ${sight.allows("rid")} AND ${sight.allows("srcid")} ORDER BY mtime DESC LIMIT 1)
      WHERE tagname > 'sym-' AND tagname < 'sym.' AND tagtype = ? AND rid IN (SELECT objid FROM event WHERE objid = rid AND type = 'ci')
      ORDER BY mtime DESC, tagname LIMIT ?`;
  const key = `recent ${kind} ${limit} ${sight.key}`;
  return sql.recall(key, () => sql.column<string>(query, kind === "branch" ? 2 : 1, limit));
}

/** Who sent each unversioned file, where that is recorded. */
export function unversionedSenders({ sql }: Repository): Map<string, string> {
  const query = "SELECT name, login FROM unversioned JOIN rcvfrom USING (rcvid) JOIN user USING (uid)";
  const rows = sql.hasTable("unversioned") ? sql.all<{ name: string; login: string }>(query) : [];
  return new Map(rows.map(({ name, login }) => [name, login]));
}
