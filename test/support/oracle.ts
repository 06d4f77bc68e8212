import { join } from "node:path";
import Database from "better-sqlite3";
import { expect } from "vitest";
import { commit } from "../../src/repo/commit.ts";
import { Repository } from "../../src/repo/repository.ts";
import { write } from "../../src/repo/write.ts";
import { fossil } from "./fossil.ts";
import { scratchFolder } from "./scratch.ts";

const hash = (rid) => `coalesce((SELECT uuid FROM blob WHERE blob.rid = t.${rid}), t.${rid})`;
const tag = (id) => `(SELECT tagname FROM tag WHERE tag.tagid = t.${id})`;
const file = (id) => `(SELECT name FROM filename WHERE filename.fnid = t.${id})`;
const time = (day) => `strftime('%Y-%m-%d %H:%M:%f', t.${day})`;
const omitted = () => "NULL";
const ticket = (id) => `(SELECT tkt_uuid FROM ticket WHERE ticket.tkt_id = t.${id})`;

/** Fossil's own result for these depends on the order in which a rebuild happens to visit the artifacts. */
const orderless = {
  clusterTime: (day) => `iif(${tag("tagid")} = 'cluster', NULL, ${time(day)})`,
  editedCommentTime: (day) =>
    `iif(t.srctype = 0 AND t.srcid IN (SELECT objid FROM event WHERE ecomment NOT NULL), NULL, ${time(day)})`,
  deletedFromTechnote: (comment) =>
    `iif(t.type = 'e' AND t.${comment} GLOB 'Delete attachment *', 'Delete attachment', t.${comment})`,
};

/** For each derived table, how to show the columns whose values are local to one file. */
const DERIVED = {
  event: { objid: hash, tagid: tag, mtime: time, omtime: time, comment: orderless.deletedFromTechnote },
  plink: { pid: hash, cid: hash, baseid: hash, mtime: time },
  mlink: { mid: hash, fid: hash, pmid: hash, pid: hash, fnid: file, pfnid: file },
  leaf: { rid: hash },
  cherrypick: { parentid: hash, childid: hash },
  tagxref: { tagid: tag, srcid: hash, origid: hash, rid: hash, mtime: orderless.clusterTime },
  backlink: { srcid: (id) => `iif(t.srctype = 2, ${tag(id)}, ${hash(id)})`, mtime: orderless.editedCommentTime },
  attachment: { attachid: hash, mtime: time },
  ticket: { tkt_id: omitted, tkt_mtime: time, tkt_ctime: time },
  ticketchng: { tkt_id: ticket, tkt_rid: hash, tkt_mtime: time },
  forumpost: { fpid: hash, froot: hash, fprev: hash, firt: hash, fmtime: time },
  phantom: { rid: hash },
  orphan: { rid: hash, baseline: hash },
  unclustered: { rid: hash },
  private: { rid: hash },
};

/** The derived tables as sorted lines that name artifacts by hash. `columns` limits them to an older layout. */
export function derivedRows(path, columns = columnsIn(path)) {
  return withDatabase(path, (db) =>
    Object.entries(columns).flatMap(([table, names]) => {
      const shown = names.map((name) => `${DERIVED[table][name]?.(name) ?? `t."${name}"`} AS "${name}"`);
      const exists = db.pragma(`table_info(${table})`).length > 0;
      const rows = exists && names.length > 0 ? db.prepare(`SELECT ${shown} FROM ${table} AS t`).all() : [];
      return rows.map((row) => `${table} ${JSON.stringify(row)}`).sort();
    }),
  );
}

/**
 * Stock Fossil finds every artifact sound, and its rebuild of a copy changes no derived row. A file of an old layout
 * differs from its rebuild as it is, so give the untouched `original` too: then only the rows written since must last.
 */
export function expectSound(path, { original } = {}) {
  const copy = join(scratchFolder(), "copy.fossil");
  withDatabase(path, (db) => db.prepare("VACUUM INTO ?").run(copy));
  ensureTrunk(copy);
  const columns = columnsIn(copy);
  const before = derivedRows(copy, columns);
  fossil(["rebuild", "--quiet", copy]);
  expect(fossil(["test-integrity", "--parse", "-R", copy])).toMatch(/ 0 errors/);
  const after = derivedRows(copy, columns);
  if (original === undefined) {
    expect({ lost: without(before, after), gained: without(after, before) }).toEqual({ lost: [], gained: [] });
    expect(before.length).toBe(after.length);
  } else {
    expect(without(without(before, derivedRows(original)), after)).toEqual([]);
  }
}

/** In a repository with no trunk, a rebuild adds artifacts that put the tag on any root, even a wiki page's. */
function ensureTrunk(path) {
  const repo = Repository.open(path);
  if (repo.sql.value("SELECT 1 FROM tag WHERE tagname = 'sym-trunk'") === undefined) {
    write(repo, {}, (writer) => commit(writer, { comment: "Start", user: "alice", branch: "trunk" }));
  }
  repo.close();
}

function columnsIn(path) {
  const namesOf = (db, table) => db.pragma(`table_info(${table})`).map(({ name }) => name);
  return withDatabase(path, (db) =>
    Object.fromEntries(Object.keys(DERIVED).map((table) => [table, namesOf(db, table)])),
  );
}

function without(rows, others) {
  const known = new Set(others);
  return rows.filter((row) => !known.has(row));
}

function withDatabase(path, work) {
  const db = new Database(path, { fileMustExist: true });
  try {
    return work(db);
  } finally {
    db.close();
  }
}
