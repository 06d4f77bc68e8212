// Branches, tags and leaves.
import { fromJulian } from "../format/time.ts";
import { hasTag, IN_LIST } from "./event-filter.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";

export const SYMBOLIC = "sym-";

/** What the timeline shows of an artifact besides its event. */
export interface Labels {
  branch?: string;
  /** Symbolic names, but for the branch's own. */
  readonly tags: string[];
  /** The tag that says what the artifact is a version of: `wiki-NAME`, `tkt-ID` or `event-ID`. */
  subject?: { readonly tag: string; readonly value: string | null };
  isClosed: boolean;
  isLeaf: boolean;
  isPrivate: boolean;
}

export interface AppliedTag {
  readonly id: number;
  readonly name: string;
  readonly value: string | null;
  readonly propagates: 0 | 1;
}

export interface NamedCheckins {
  readonly name: string;
  readonly count: number;
  /** The newest of them. */
  readonly rid: number;
  readonly hash: string;
  readonly date: number;
}

export interface Branch extends NamedCheckins {
  readonly isClosed: 0 | 1;
  readonly mergedInto: string | null;
}

const BRANCH_TAG = "(SELECT tagid FROM tag WHERE tagname = 'branch')";

function branchOf(rid: string): string {
  return `coalesce((SELECT value FROM tagxref WHERE rid = ${rid} AND tagid = ${BRANCH_TAG}), 'trunk')`;
}

/** The `leaf` table counts private children, so it would tell of them. */
function isLeaf(sight: Sight, rid: string): string {
  return `NOT EXISTS (SELECT 1 FROM plink WHERE pid = ${rid} AND ${sight.allows("cid")}
                         AND ${branchOf("pid")} = ${branchOf("cid")})`;
}

function mayBeLeaf(rid: string): string {
  return `(${rid} IN leaf OR ${rid} IN (SELECT pid FROM plink WHERE cid IN private))`;
}

export function labelsOf({ sql }: Repository, sight: Sight, rids: readonly number[]): Map<number, Labels> {
  const list = JSON.stringify(rids);
  const labels = new Map<number, Labels>(
    rids.map((rid) => [rid, { tags: [], isClosed: false, isLeaf: false, isPrivate: false }]),
  );
  const tags = sql.all<{ rid: number; name: string; value: string | null }>(
    `SELECT rid, tagname AS name, value FROM tagxref AS x JOIN tag USING (tagid)
      WHERE rid ${IN_LIST} AND tagtype > 0 AND ${sight.allows("srcid")} AND tagname IS NOT 'sym-' || ${branchOf("x.rid")}
      ORDER BY name`,
    list,
  );
  for (const { rid, name, value } of tags) {
    const own = labels.get(rid) as Labels;
    if (name === "branch") {
      own.branch = value ?? undefined;
    } else if (name === "closed") {
      own.isClosed = true;
    } else if (name.startsWith(SYMBOLIC)) {
      own.tags.push(name.slice(SYMBOLIC.length));
    } else if (/^(wiki|tkt|event)-/.test(name)) {
      own.subject = { tag: name, value };
    }
  }
  const leaves = `SELECT objid FROM event WHERE objid ${IN_LIST} AND ${mayBeLeaf("+objid")} AND ${isLeaf(sight, "objid")}`;
  for (const rid of sql.column<number>(leaves, list)) {
    (labels.get(rid) as Labels).isLeaf = true;
  }
  for (const rid of sql.column<number>(`SELECT rid FROM private WHERE rid ${IN_LIST}`, list)) {
    (labels.get(rid) as Labels).isPrivate = true;
  }
  return labels;
}

/** Every tag in force on one artifact. */
export function tagsOn({ sql }: Repository, sight: Sight, rid: number): AppliedTag[] {
  return sql.all(
    `SELECT tagid AS id, tagname AS name, value, tagtype = 2 AS propagates
       FROM tagxref JOIN tag USING (tagid) WHERE rid = ? AND tagtype > 0 AND ${sight.allows("srcid")} ORDER BY tagname`,
    rid,
  );
}

/** When an artifact's tags last changed. Only a later tag card overrides an earlier one. */
export function lastTagged({ sql }: Repository, rid: number): number {
  return fromJulian(sql.value<number>("SELECT max(mtime) FROM tagxref WHERE rid = ?", rid) ?? 0);
}

/** The names of all symbolic tags, whoever may see what they are on. */
export function symbolicNames({ sql }: Repository): string[] {
  return sql.column("SELECT substr(tagname, 5) FROM tag WHERE tagname GLOB 'sym-*'");
}

export function listLeaves({ sql }: Repository, sight: Sight, state: "open" | "closed" | "all"): number[] {
  const isClosed = hasTag(sight, "objid", "= 'closed'");
  const wanted = { open: `NOT ${isClosed}`, closed: isClosed, all: "true" }[state];
  return sql.column(
    `SELECT objid FROM event WHERE ${mayBeLeaf("objid")} AND type = 'ci' AND ${sight.allows("objid")}
        AND ${isLeaf(sight, "objid")} AND ${wanted}`,
  );
}

/** The most recently changed first. */
export function listBranches({ sql }: Repository, sight: Sight): Branch[] {
  const branches = sql.all<Branch>(
    `SELECT *, ${hasTag(sight, "tip.rid", "= 'closed'")} AS isClosed,
            (SELECT ${branchOf("cid")} AS target FROM plink
              WHERE pid = tip.rid AND NOT isprim AND ${sight.allows("cid")} AND target <> tip.name) AS mergedInto
       FROM (${newestBy(sight, "value", "tagname = 'branch' AND tagtype > 0 AND value NOT NULL")}) AS tip
      ORDER BY date DESC, name`,
  );
  return branches.map(withDate);
}

/** The tags that do not propagate, by name. */
export function listTags({ sql }: Repository, sight: Sight): NamedCheckins[] {
  const tags = newestBy(sight, "substr(tagname, 5)", "tagname GLOB 'sym-*' AND tagtype = 1");
  return sql.all<NamedCheckins>(`${tags} ORDER BY name COLLATE nocase`).map(withDate);
}

function newestBy(sight: Sight, name: string, condition: string): string {
  return `SELECT ${name} AS name, count(*) AS count, max(event.mtime) AS date, objid AS rid,
                 (SELECT uuid FROM blob WHERE blob.rid = objid) AS hash
            FROM tag JOIN tagxref USING (tagid) JOIN event ON objid = tagxref.rid
           WHERE ${condition} AND type = 'ci' AND ${sight.allows("objid")} AND ${sight.allows("srcid")} GROUP BY 1`;
}

function withDate<Row extends NamedCheckins>(row: Row): Row {
  return { ...row, date: fromJulian(row.date) };
}
