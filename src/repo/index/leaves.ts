import type { Rows } from "./rows.ts";

const branchOf = (rid: string): string =>
  `coalesce((SELECT value FROM tagxref WHERE rid = ${rid} AND tagid = (SELECT tagid FROM tag WHERE tagname = 'branch')), 'trunk')`;

const CHILD_ON_BRANCH = `SELECT 1 FROM plink WHERE pid = ? AND ${branchOf("pid")} = ${branchOf("cid")}`;

/** A leaf is a check-in with no child on its own branch, so a change to one check-in bears on its parents too. */
export function refreshLeaves(rows: Rows, checkin: number): void {
  const { sql } = rows.repo;
  if (!rows.has("leaf")) {
    return;
  }
  for (const rid of [checkin, ...sql.column<number>("SELECT pid FROM plink WHERE cid = ?", checkin)]) {
    rows.postpone(`leaf ${rid}`, () => {
      const isLeaf = sql.value(CHILD_ON_BRANCH, rid) === undefined;
      sql.run(isLeaf ? "INSERT OR IGNORE INTO leaf(rid) VALUES (?)" : "DELETE FROM leaf WHERE rid = ?", rid);
    });
  }
}
