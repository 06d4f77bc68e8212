// Where a branch has got to since one of its check-ins.
import { fromJulian } from "../format/time.ts";
import type { BlobRef } from "./blobs.ts";
import type { CheckinRef } from "./names.ts";
import type { Repository } from "./repository.ts";
import { Sight } from "./sight.ts";
import { tagValue } from "./tag-value.ts";

export interface Successor extends CheckinRef {
  readonly user: string;
  readonly isLeaf: boolean;
  readonly isClosed: boolean;
  readonly changesFile: boolean;
}

export function branchOf({ sql, config }: Repository, { rid }: BlobRef): string {
  return tagValue(sql, rid, "branch") ?? config.mainBranch;
}

/** A check-in and its descendants on the same branch, newest first. A public one has only public successors. */
export function successorsOf(repo: Repository, checkin: BlobRef, path: string): Successor[] {
  const sight = Sight.public(repo).sees(checkin.rid) ? Sight.public(repo) : Sight.everything(repo);
  const tagged = (rid: string, tag: string): string =>
    `FROM tagxref x WHERE x.rid = ${rid} AND tagid = (SELECT tagid FROM tag WHERE tagname = '${tag}') AND tagtype > 0`;
  const rows = repo.sql.all<
    BlobRef & Record<"mtime" | "isLeaf" | "isClosed" | "changesFile", number> & { user: string }
  >(
    `WITH line(rid) AS (
       SELECT ? UNION SELECT cid FROM line JOIN plink ON pid = line.rid
        WHERE ${sight.allows("cid")} AND coalesce((SELECT value ${tagged("cid", "branch")}), ?) = ?)
     SELECT line.rid, uuid AS hash, mtime, coalesce(euser, user, '') AS user,
            NOT EXISTS (SELECT 1 FROM plink WHERE pid = line.rid AND +cid IN line) AS isLeaf,
            EXISTS (SELECT 1 ${tagged("line.rid", "closed")}) AS isClosed,
            EXISTS (SELECT 1 FROM mlink JOIN filename USING (fnid) WHERE mid = line.rid AND name = ?) AS changesFile
       FROM line JOIN blob USING (rid) JOIN event ON objid = line.rid ORDER BY mtime DESC`,
    checkin.rid,
    repo.config.mainBranch,
    branchOf(repo, checkin),
    path,
  );
  return rows.map(({ mtime, isLeaf, isClosed, changesFile, ...row }) => ({
    ...row,
    date: fromJulian(mtime),
    isLeaf: isLeaf === 1,
    isClosed: isClosed === 1,
    changesFile: changesFile === 1,
  }));
}
