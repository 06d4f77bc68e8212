// How check-ins descend from one another. A hidden check-in is no one's relative, and no path leads through it.
import { IN_LIST } from "./event-filter.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";

export interface Pick {
  readonly parent: number;
  readonly child: number;
  readonly isBackout: 0 | 1;
}

/** For each of these check-ins that has any, its parents, the primary one first. */
export function parentsOf({ sql }: Repository, sight: Sight, rids: readonly number[]): Map<number, number[]> {
  const links = sql.all<{ cid: number; pid: number }>(
    `SELECT cid, pid FROM plink WHERE cid ${IN_LIST} AND ${sight.allows("pid")} ORDER BY isprim DESC, pid`,
    JSON.stringify(rids),
  );
  const parents = new Map<number, number[]>();
  for (const { cid, pid } of links) {
    parents.get(cid)?.push(pid) ?? parents.set(cid, [pid]);
  }
  return parents;
}

export function childrenOf({ sql }: Repository, sight: Sight, rid: number): number[] {
  return sql.column(`SELECT cid FROM plink WHERE pid = ? AND ${sight.allows("cid")}`, rid);
}

/** The check-in itself, and all that it comes from or all that came from it. */
export function relativesOf(
  { sql }: Repository,
  sight: Sight,
  rid: number,
  side: "ancestors" | "descendants",
): number[] {
  const [from, to] = side === "ancestors" ? ["cid", "pid"] : ["pid", "cid"];
  return sql.column(
    `WITH RECURSIVE kin(rid) AS
       (SELECT ? UNION SELECT ${to} FROM kin JOIN plink ON ${from} = kin.rid WHERE ${sight.allows(to)})
     SELECT rid FROM kin`,
    rid,
  );
}

/** The check-ins on a shortest way between two, up or down the graph; empty if there is none. */
export function shortestPath(
  { sql }: Repository,
  sight: Sight,
  from: number,
  to: number,
  takesMerges: boolean,
): number[] {
  const neighbours = `SELECT rid FROM (SELECT cid AS rid, isprim FROM plink WHERE pid = ? UNION ALL SELECT pid, isprim FROM plink WHERE cid = ?)
                       WHERE ${sight.allows("rid")} AND ${takesMerges ? "true" : "isprim"}`;
  const cameFrom = new Map<number, number | undefined>([[from, undefined]]);
  // Iterating a map also visits what is added on the way, which makes it the queue.
  for (const rid of cameFrom.keys()) {
    if (cameFrom.has(to)) {
      break;
    }
    for (const next of sql.column<number>(neighbours, rid, rid).filter((other) => !cameFrom.has(other))) {
      cameFrom.set(next, rid);
    }
  }
  const path: number[] = [];
  for (let rid = cameFrom.has(to) ? to : undefined; rid !== undefined; rid = cameFrom.get(rid)) {
    path.push(rid);
  }
  return path;
}

/** The cherry-picks and back-outs that a check-in made, and those made of it. */
export function picksOf({ sql }: Repository, rid: number): Pick[] {
  const query = `SELECT parentid AS parent, childid AS child, isExclude AS isBackout FROM cherrypick
                  WHERE parentid = ? OR childid = ?`;
  return sql.hasTable("cherrypick") ? sql.all(query, rid, rid) : [];
}
