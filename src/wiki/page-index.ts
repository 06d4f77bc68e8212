// Facts that can only be learnt by reading every public page. They are kept in the cache, and mended page by page.
import { ShaleError } from "../format/errors.ts";
import { findPageLinks } from "../markup/page-links.ts";
import type { Repository } from "../repo/repository.ts";
import { Sight } from "../repo/sight.ts";
import { Sql } from "../repo/sql.ts";
import {
  currentMark,
  isMarkValid,
  type Mark,
  namesChangedSince,
  namesWithHiddenVersions,
} from "../repo/wiki-changes.ts";
import { newestVersion, storedNames, type Version, type Wiki } from "../repo/wiki-versions.ts";
import { BUILD } from "../runtime/embedded.ts";
import { hiddenHeads } from "./heads.ts";
import { homeOf } from "./lineage.ts";
import { countClashes } from "./merge/clashes.ts";
import { isListed } from "./names.ts";
import { readVersion } from "./versions.ts";

/** `key`, `target` and `movedTo` are names in Unicode's composed form. A `watched` page has a held or private version. */
const SCHEMA = `
CREATE TABLE IF NOT EXISTS wiki_mark(build TEXT, row INTEGER, content TEXT);
CREATE TABLE IF NOT EXISTS wiki_stale(name TEXT PRIMARY KEY);
CREATE TABLE IF NOT EXISTS wiki_watched(name TEXT PRIMARY KEY);
CREATE TABLE IF NOT EXISTS wiki_page(name TEXT PRIMARY KEY, key TEXT, movedTo TEXT, clashes INTEGER, hiddenHeads INTEGER);
CREATE TABLE IF NOT EXISTS wiki_link(source TEXT, target TEXT, isCertain INTEGER, PRIMARY KEY(source, target));
CREATE INDEX IF NOT EXISTS wiki_page_key ON wiki_page(key);
CREATE INDEX IF NOT EXISTS wiki_page_moved ON wiki_page(movedTo);
CREATE INDEX IF NOT EXISTS wiki_link_target ON wiki_link(target);
`;

/** Each batch is committed, so a request that runs out of time leaves less for the next, however slow the pages are. */
const BATCH_PAGES = 100;
const BATCH_MS = 500;

/** Runs a query on the index, brought up to date. Without a cache, the index is built in memory for the one query. */
export function queryIndex<Row>(repo: Repository, query: (sql: Sql) => Row[]): Row[] {
  const wiki = { repo, sight: Sight.public(repo) };
  const run = (sql: Sql): Row[] => {
    sql.exec(SCHEMA);
    noteChanges(repo, sql);
    while (sql.value("SELECT 1 FROM wiki_stale") !== undefined) {
      sql.transaction(() => indexBatch(wiki, sql));
    }
    return query(sql);
  };
  return repo.cache.attempt(run) ?? inMemory(run);
}

function inMemory<T>(work: (sql: Sql) => T): T {
  const sql = new Sql(":memory:", {});
  try {
    return work(sql);
  } finally {
    sql.close();
  }
}

function noteChanges(repo: Repository, sql: Sql): void {
  sql.transaction(() => {
    const mark = currentMark(repo);
    const kept = sql.get<Mark>("SELECT row, content FROM wiki_mark WHERE build = ?", BUILD);
    const isKept = kept !== undefined && isMarkValid(repo, kept);
    if (!isKept) {
      sql.exec("DELETE FROM wiki_page; DELETE FROM wiki_link");
    }
    const watched = namesWithHiddenVersions(repo);
    const wereWatched = sql.column<string>("DELETE FROM wiki_watched WHERE true RETURNING name");
    const changed = isKept ? [...namesChangedSince(repo, kept), ...wereWatched] : storedNames(repo, "");
    for (const name of changed.filter(isListed)) {
      sql.run("INSERT OR IGNORE INTO wiki_stale VALUES (?)", name);
    }
    for (const name of watched) {
      sql.run("INSERT INTO wiki_watched VALUES (?)", name);
    }
    if (!isKept || kept.row !== mark.row) {
      sql.exec("DELETE FROM wiki_mark");
      sql.run("INSERT INTO wiki_mark VALUES (?, ?, ?)", BUILD, mark.row, mark.content);
    }
  });
}

function indexBatch(wiki: Wiki, sql: Sql): void {
  const deadline = Date.now() + BATCH_MS;
  for (const name of sql.column<string>("SELECT name FROM wiki_stale LIMIT ?", BATCH_PAGES)) {
    indexPage(wiki, sql, name);
    if (Date.now() > deadline) {
      return;
    }
  }
}

function indexPage(wiki: Wiki, sql: Sql, name: string): void {
  sql.run("DELETE FROM wiki_stale WHERE name = ?", name);
  sql.run("DELETE FROM wiki_page WHERE name = ?", name);
  sql.run("DELETE FROM wiki_link WHERE source = ?", name);
  const page = newestVersion(wiki, name);
  if (page === undefined) {
    return;
  }
  const insert = "INSERT INTO wiki_page VALUES (?, ?, ?, ?, ?)";
  if (page.movedTo !== undefined) {
    sql.run(insert, name, name.normalize(), page.movedTo.normalize(), 0, 0);
    // A version that arrives under a former name can be a hidden head of the page.
    const home = homeOf(wiki, { ...page, name: page.movedTo });
    if (newestVersion(wiki, home)?.movedTo === undefined) {
      sql.run("INSERT OR IGNORE INTO wiki_stale VALUES (?)", home);
    }
    return;
  }
  const { links, clashes, heads } = factsOf(wiki, page);
  // A deleted page has no key, so that links do not find it, but it may still hide an edit.
  sql.run(insert, name, page.isDeleted ? null : name.normalize(), null, clashes, heads);
  for (const link of links) {
    const add =
      "INSERT INTO wiki_link VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET isCertain = isCertain OR excluded.isCertain";
    sql.run(add, name, link.name.normalize(), Number(link.isCertain));
  }
}

/** One damaged page must not take the lists with it. Its own view says what is wrong. */
function factsOf(
  wiki: Wiki,
  page: Version,
): { links: ReturnType<typeof findPageLinks>; clashes: number; heads: number } {
  try {
    const { text, mimetype } = readVersion(wiki.repo, page);
    return { links: findPageLinks(text, mimetype), clashes: countClashes(text), heads: hiddenHeads(wiki, page).length };
  } catch (error) {
    if (error instanceof ShaleError) {
      return { links: [], clashes: 0, heads: 0 };
    }
    throw error;
  }
}
