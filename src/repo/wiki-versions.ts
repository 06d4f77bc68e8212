// Versions of wiki pages, from the rows that Fossil derives from their artifacts.
import { fromJulian, toJulian } from "../format/time.ts";
import type { BlobRef } from "./blobs.ts";
import { isHeld } from "./moderation.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";
import type { Visibility } from "./write.ts";

/** A repository's wiki, as one viewer sees it. */
export interface Wiki {
  readonly repo: Repository;
  readonly sight: Sight;
}

export interface Version extends BlobRef {
  readonly name: string;
  readonly date: number;
  readonly user: string;
  readonly isDeleted: boolean;
  readonly visibility: Visibility;
  /** The new name, if this is the pointer that a rename left. */
  readonly movedTo?: string;
}

/** The tag on a pointer. Its value is the new name. */
export const RENAME_TAG = "renamed-to";

interface Row extends BlobRef {
  readonly name: string;
  readonly mtime: number;
  readonly user: string | null;
  readonly length: string | null;
  readonly isPrivate: number;
  readonly movedTo: string | null;
}

const RENAME_TAG_ID = `(SELECT tagid FROM tag WHERE tagname = '${RENAME_TAG}')`;
export const IS_PAGE_TAG = "tagname > 'wiki-' AND tagname < 'wiki.'";
const OF_PAGE = "v.tagid = (SELECT tagid FROM tag WHERE tagname = 'wiki-' || ?)";
const NEWEST_FIRST = "v.mtime DESC, v.rid DESC";

/** The version that Fossil shows, which is the one with the latest date. Versions held for moderation do not count. */
export function newestVersion(wiki: Wiki, name: string): Version | undefined {
  return select(wiki, `${OF_PAGE} AND ${isSettled(wiki, "v.rid")} ORDER BY ${NEWEST_FIRST} LIMIT 1`, name)[0];
}

/** Newest first. A negative limit is none. */
export function versionsOf(wiki: Wiki, name: string, limit = -1): Version[] {
  return select(wiki, `${OF_PAGE} ORDER BY ${NEWEST_FIRST} LIMIT ?`, name, limit);
}

export function firstVersionSince(wiki: Wiki, name: string, date: number): Version | undefined {
  return select(wiki, `${OF_PAGE} AND v.mtime >= ? ORDER BY v.mtime, uuid LIMIT 1`, name, toJulian(date - 0.5))[0];
}

export function versionByRid(wiki: Wiki, rid: number): Version | undefined {
  return select(wiki, "v.rid = ?", rid)[0];
}

/** At most two, which is enough to tell that a prefix is ambiguous. */
export function versionsByHash(wiki: Wiki, prefix: string): Version[] {
  return select(wiki, "v.rid IN (SELECT rid FROM blob WHERE uuid >= ? AND uuid < ?) LIMIT 2", prefix, `${prefix}g`);
}

/** The newest version of each page whose name starts with the prefix, in the order of their names. */
export function newestVersions(wiki: Wiki, prefix: string): Version[] {
  const newest = `SELECT x.rid FROM tagxref x WHERE x.tagid = page.tagid AND ${isSettled(wiki, "x.rid")}
    AND ${wiki.sight.allows("x.rid")} ORDER BY x.mtime DESC, x.rid DESC LIMIT 1`;
  const condition = `v.rid IN (SELECT (${newest}) FROM tag page WHERE tagname >= ? AND tagname < ?) ORDER BY tagname`;
  return select(wiki, condition, `wiki-${prefix}`, `wiki-${prefix}\u{10ffff}`);
}

/** The versions of a page that wait for a moderator, newest first. */
export function heldVersions(wiki: Wiki, name: string): Version[] {
  const condition = `v.rid IN (SELECT objid FROM modreq) AND +tagname = 'wiki-' || ? ORDER BY +${NEWEST_FIRST}`;
  return wiki.repo.sql.hasTable("modreq") ? select(wiki, condition, name) : [];
}

/** The pointers that are under a name, or that lead to it. Oldest first. */
export function pointersAround(wiki: Wiki, name: string): Version[] {
  const pointers = `SELECT m.rid FROM tagxref m WHERE m.tagid = ${RENAME_TAG_ID} AND m.tagtype > 0
    AND (m.value = ? OR EXISTS (SELECT 1 FROM tagxref v WHERE v.rid = m.rid AND ${OF_PAGE}))`;
  return select(wiki, `v.rid IN (${pointers}) ORDER BY v.mtime`, name, name);
}

/** The children that `plink` knows of. It has no rows for versions that an old Fossil stored. */
export function linkedChildren(wiki: Wiki, { rid }: BlobRef): Version[] {
  return select(wiki, "v.rid IN (SELECT cid FROM plink WHERE pid = ?)", rid);
}

/** The hashes on a version's P card, read from `plink` where that has them, which saves parsing the artifact. */
export function parentsOf(repo: Repository, { rid }: BlobRef): readonly string[] {
  const query = "SELECT uuid FROM plink JOIN blob ON rid = pid WHERE cid = ? ORDER BY isprim DESC, uuid";
  const linked = repo.sql.column<string>(query, rid);
  return linked.length > 0 ? linked : repo.blobs.artifact(rid, "wiki").parents;
}

/** The versions of a page that were indexed after a given row of `tagxref`. */
export function versionsAfterRow(wiki: Wiki, name: string, row: number): Version[] {
  return select(wiki, `v.rid IN (SELECT rid FROM tagxref v WHERE rowid > ? AND +${OF_PAGE})`, row, name);
}

/** Whether some version of a page names a parent that has not arrived. */
export function lacksAncestors({ sql }: Repository, name: string): boolean {
  const query = `SELECT 1 FROM phantom CROSS JOIN plink ON pid = phantom.rid CROSS JOIN tagxref v ON v.rid = cid
    WHERE ${OF_PAGE} AND cid NOT IN private`;
  return sql.value(query, name) !== undefined;
}

/** Every name that starts with the prefix and has ever had a version, visible or not. */
export function storedNames({ sql }: Repository, prefix: string, limit = -1): string[] {
  const query = "SELECT substr(tagname, 6) FROM tag WHERE tagname >= ? AND tagname < ? ORDER BY tagname LIMIT ?";
  return sql.column(query, `wiki-${prefix}`, `wiki-${prefix}\u{10ffff}`, limit);
}

function isSettled({ repo }: Wiki, column: string): string {
  return repo.sql.hasTable("modreq") ? `${column} NOT IN (SELECT objid FROM modreq)` : "true";
}

/** The condition may end with an order and a limit. The joins are in a fixed order, so that no query scans all tags. */
function select({ repo, sight }: Wiki, condition: string, ...values: (string | number)[]): Version[] {
  const rows = repo.sql.all<Row>(
    `SELECT v.rid, uuid AS hash, substr(tagname, 6) AS name, v.mtime, event.user, v.value AS length,
            v.rid IN private AS isPrivate,
            (SELECT value FROM tagxref WHERE rid = v.rid AND tagid = ${RENAME_TAG_ID} AND tagtype > 0) AS movedTo
       FROM tagxref v CROSS JOIN tag ON tag.tagid = v.tagid CROSS JOIN blob ON blob.rid = v.rid
            CROSS JOIN event ON event.objid = v.rid
      WHERE ${IS_PAGE_TAG} AND event.type = 'w' AND ${sight.allows("v.rid")} AND ${condition}`,
    ...values,
  );
  return rows.map(({ rid, hash, name, mtime, user, length, isPrivate, movedTo }) => ({
    rid,
    hash,
    name,
    date: fromJulian(mtime),
    user: user ?? "",
    isDeleted: length === null ? repo.blobs.artifact(rid, "wiki").text.trim() === "" : Number(length) === 0,
    visibility: isPrivate ? (isHeld(repo, rid) ? "held" : "private") : "public",
    movedTo: movedTo ?? undefined,
  }));
}
