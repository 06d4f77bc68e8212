// A tag's row on an artifact is its latest tag card of that name or, failing that, the propagating row of its primary
// parent.
import type { TagCard } from "../../format/artifact.ts";
import type { Sql } from "../sql.ts";
import { tagValue } from "../tag-value.ts";
import { BacklinkSource, replaceBacklinks } from "./backlinks.ts";
import { refreshLeaves } from "./leaves.ts";
import type { Rows } from "./rows.ts";

const TYPES = { "-": 0, "+": 1, "*": 2 } as const;

export function tagId(sql: Sql, name: string): number {
  const known = sql.value<number>("SELECT tagid FROM tag WHERE tagname = ?", name);
  return known ?? sql.run("INSERT INTO tag(tagname) VALUES (?)", name).rowid;
}

/** The artifacts that carry a tag such as `wiki-NAME`, oldest first. */
export function taggedVersions(sql: Sql, name: string): number[] {
  return sql.column(
    "SELECT rid FROM tagxref JOIN tag USING (tagid) WHERE tagname = ? AND srcid = rid ORDER BY mtime, rid",
    name,
  );
}

/** Applies one tag card of the artifact `source`, and returns the rid of its target. */
export function applyTag(rows: Rows, source: number, mtime: number, { action, name, target, value }: TagCard): number {
  const { sql } = rows.repo;
  const rid = target === "*" ? source : rows.store.reserve(target);
  const tagid = tagId(sql, name);
  const later = "SELECT 1 FROM tagxref WHERE rid = ? AND tagid = ? AND srcid <> 0 AND mtime >= ?";
  if (sql.value(later, rid, tagid, mtime) === undefined) {
    rows.put("tagxref", { tagid, tagtype: TYPES[action], srcid: source, origid: rid, value, mtime, rid });
    if (name === "private") {
      sql.run("INSERT OR IGNORE INTO private(rid) VALUES (?)", rid);
    }
    showTag(rows, rid, name);
    propagate(rows, primaryChildren(sql, rid), tagid, name);
  }
  return rid;
}

/** Gives an artifact a tag that says what it is, such as `wiki-NAME`. */
export function applySelfTag(rows: Rows, rid: number, mtime: number, name: string, value?: string): void {
  const tagid = tagId(rows.repo.sql, name);
  rows.put("tagxref", { tagid, tagtype: TYPES["+"], srcid: rid, origid: rid, value, mtime, rid });
}

/** Brings a check-in and its descendants in line with its primary parent. */
export function inheritTags(rows: Rows, rid: number): void {
  const tags = rows.repo.sql.all<{ tagid: number; tagname: string }>(
    `SELECT DISTINCT tagid, tagname FROM tagxref JOIN tag USING (tagid)
      WHERE tagtype = 2 AND rid IN (SELECT pid FROM plink WHERE cid = ? AND isprim UNION SELECT ?)`,
    rid,
    rid,
  );
  for (const { tagid, tagname } of tags) {
    propagate(rows, [rid], tagid, tagname);
  }
}

/** Carries a tag's present state into the other rows that show it. */
export function showTag(rows: Rows, rid: number, name: string): void {
  const { sql } = rows.repo;
  const value = (): string | undefined => tagValue(sql, rid, name);
  if (name === "branch") {
    refreshLeaves(rows, rid);
  } else if (name === "bgcolor") {
    sql.run("UPDATE event SET bgcolor = ? WHERE objid = ?", value(), rid);
  } else if (name === "user") {
    sql.run("UPDATE event SET euser = ? WHERE objid = ?", value(), rid);
  } else if (name === "comment") {
    sql.run("UPDATE event SET ecomment = ? WHERE objid = ?", value(), rid);
    linkComment(rows, rid);
  } else if (name === "date") {
    const hasOriginal = rows.columnsOf("event").includes("omtime");
    const original = hasOriginal ? "coalesce(omtime, mtime)" : "mtime";
    const changes = `mtime = coalesce(julianday(?), ${original})${hasOriginal ? `, omtime = ${original}` : ""}`;
    sql.run(`UPDATE event SET ${changes} WHERE objid = ?`, value(), rid);
  }
}

/** Records the hashes that a check-in's comment, as last edited, links to. */
export function linkComment(rows: Rows, rid: number): void {
  const event = rows.repo.sql.get<{ text: string | null; mtime: number }>(
    `SELECT coalesce(ecomment, comment) AS text,
            coalesce((SELECT mtime FROM tagxref JOIN tag USING (tagid) WHERE rid = objid AND tagname = 'comment'),
                     ${rows.columnsOf("event").includes("omtime") ? "omtime" : "NULL"}, mtime) AS mtime
       FROM event WHERE objid = ? AND type = 'ci'`,
    rid,
  );
  if (event !== undefined) {
    replaceBacklinks(rows, BacklinkSource.checkin, rid, event.mtime, [{ text: event.text ?? "" }]);
  }
}

function propagate(rows: Rows, start: readonly number[], tagid: number, name: string): void {
  const { sql } = rows.repo;
  // A set, because a `parent` tag can make the ancestry circular.
  const reached = new Set(start);
  for (const rid of reached) {
    if (sql.value("SELECT 1 FROM tagxref WHERE rid = ? AND tagid = ? AND srcid <> 0", rid, tagid) !== undefined) {
      continue;
    }
    const inherited = sql.run(
      `REPLACE INTO tagxref(tagid, tagtype, srcid, origid, value, mtime, rid)
       SELECT tagid, 2, 0, origid, value, tagxref.mtime, cid FROM plink JOIN tagxref ON rid = pid
        WHERE cid = ? AND isprim AND tagid = ? AND tagtype = 2`,
      rid,
      tagid,
    ).changes;
    if (inherited > 0 || sql.run("DELETE FROM tagxref WHERE rid = ? AND tagid = ?", rid, tagid).changes > 0) {
      if (name === "branch" || name === "bgcolor") {
        showTag(rows, rid, name);
      }
      for (const child of primaryChildren(sql, rid)) {
        reached.add(child);
      }
    }
  }
}

function primaryChildren(sql: Sql, rid: number): number[] {
  return sql.column("SELECT cid FROM plink WHERE pid = ? AND isprim", rid);
}
