// Where the branch of a check-in leaves, and last took in, the branch that it came from. All by rid.
import type { Repository } from "./repository.ts";
import { tagValue } from "./tag-value.ts";

/** The first check-in of the branch. */
export function branchStart(repo: Repository, checkin: number): number {
  const branch = branchOf(repo, checkin);
  const line = new Set([checkin]);
  let first = checkin;
  for (first of line) {
    const parent = primaryParent(repo, first);
    if (parent !== undefined && branchOf(repo, parent) === branch) {
      line.add(parent);
    }
  }
  return first;
}

/** The check-in that the branch forked from; for a branch that forked from none, its own first. */
export function branchPoint(repo: Repository, checkin: number): number {
  const first = branchStart(repo, checkin);
  return primaryParent(repo, first) ?? first;
}

/** The newest ancestor that is on the branch that this one forked from. */
export function lastMergeIn(repo: Repository, checkin: number): number | undefined {
  return repo.sql.value(
    `WITH RECURSIVE ancestor(rid) AS (SELECT ? UNION SELECT pid FROM plink JOIN ancestor ON cid = rid)
     SELECT rid FROM ancestor JOIN event ON objid = rid JOIN tagxref USING (rid) JOIN tag ON tag.tagid = tagxref.tagid
      WHERE tagname = 'branch' AND tagtype > 0 AND value = ? ORDER BY event.mtime DESC LIMIT 1`,
    checkin,
    branchOf(repo, branchPoint(repo, checkin)),
  );
}

function branchOf({ sql }: Repository, checkin: number): string | undefined {
  return tagValue(sql, checkin, "branch");
}

function primaryParent({ sql }: Repository, checkin: number): number | undefined {
  return sql.value("SELECT pid FROM plink WHERE cid = ? AND isprim", checkin);
}
