// Which check-ins changed which files, from Fossil's `mlink` table.
import type { BlobInfo } from "./blobs.ts";
import { IN_LIST } from "./event-filter.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";

/** One file's difference between a check-in and its primary parent, or between any two check-ins. */
export interface FileChange {
  readonly path: string;
  /** Set for a rename. */
  readonly oldPath?: string;
  /** The hashes of the content; absent on the side that has no such file. */
  readonly before?: string;
  readonly after?: string;
}

export interface CheckinChange extends FileChange {
  readonly checkin: number;
}

interface Row {
  readonly checkin: number;
  readonly path: string;
  readonly oldPath: string | null;
  readonly before: string | null;
  readonly after: string | null;
}

/** By path. A rename is one change, and not a removal as well. */
export function changesIn(repo: Repository, sight: Sight, checkins: readonly number[]): CheckinChange[] {
  const changes = selectChanges(repo, sight, `mid ${IN_LIST}`, JSON.stringify(checkins));
  const renamed = new Set(changes.flatMap(({ checkin, oldPath }) => (oldPath ? `${checkin} ${oldPath}` : [])));
  return changes.filter(({ checkin, path, after }) => after !== undefined || !renamed.has(`${checkin} ${path}`));
}

/** Every change made under one name. */
export function changesTo(repo: Repository, sight: Sight, path: string): CheckinChange[] {
  return selectChanges(repo, sight, "fnid = (SELECT fnid FROM filename WHERE name = ?)", path);
}

/** The changes that gave a file this content, or gave it a new name while it had it. */
export function changesGiving(repo: Repository, sight: Sight, content: number): CheckinChange[] {
  return selectChanges(repo, sight, "fid = ?", content);
}

/** The name of every file that any check-in has had. */
export function allPaths({ sql }: Repository, sight: Sight): string[] {
  return sql.column(
    `SELECT name FROM filename WHERE EXISTS (SELECT 1 FROM mlink WHERE fnid = filename.fnid AND ${sight.allows("mid")})`,
  );
}

/** Whether any check-in has this content, even one that is hidden. */
export function isCheckedIn({ sql }: Repository, content: number): boolean {
  return sql.value("SELECT 1 FROM mlink WHERE fid = ?", content) !== undefined;
}

/** The attachment artifacts that name this content. */
export function attachmentsGiving({ sql }: Repository, sight: Sight, hash: string): number[] {
  return sql.column(`SELECT attachid FROM attachment WHERE src = ? AND ${sight.allows("attachid")}`, hash);
}

/** The size of each of these blobs that has arrived and may be seen, by hash. */
export function sizesOf({ sql }: Repository, sight: Sight, hashes: readonly string[]): Map<string, number> {
  const blobs = sql.all<Omit<BlobInfo, "rid">>(
    `SELECT uuid AS hash, size FROM blob WHERE uuid ${IN_LIST} AND size >= 0 AND ${sight.allows("rid")}`,
    JSON.stringify(hashes),
  );
  return new Map(blobs.map(({ hash, size }) => [hash, size]));
}

function selectChanges({ sql }: Repository, sight: Sight, condition: string, value: string | number): CheckinChange[] {
  // The 2011 layout has no `isaux`, and no rows for merged parents.
  const rows = sql.all<Row>(
    `SELECT mid AS checkin, (SELECT name FROM filename WHERE fnid = link.fnid) AS path,
            (SELECT name FROM filename WHERE fnid = pfnid) AS oldPath,
            (SELECT uuid FROM blob WHERE rid = pid AND ${sight.allows("rid")}) AS before,
            (SELECT uuid FROM blob WHERE rid = fid) AS after
       FROM mlink AS link
      WHERE ${condition} AND ${sight.allows("mid")} ${sql.columnsOf("mlink").includes("isaux") ? "AND NOT isaux" : ""}
      ORDER BY path`,
    value,
  );
  return rows.map((row) => ({
    checkin: row.checkin,
    path: row.path,
    oldPath: row.oldPath ?? undefined,
    before: row.before ?? undefined,
    after: row.after ?? undefined,
  }));
}
