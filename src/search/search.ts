import type { Visitor } from "../auth/visitor.ts";
import { BoundedMap } from "../format/bounded-map.ts";
import type { Html } from "../format/html.ts";
import type { Repository } from "../repo/repository.ts";
import { atOneMoment, contentStamp } from "../repo/searchable.ts";
import { Sight } from "../repo/sight.ts";
import { Sql } from "../repo/sql.ts";
import { BUILD } from "../runtime/embedded.ts";
import { type Kind, searchableKinds } from "./kinds.ts";
import { snippetOf } from "./passages.ts";
import { matchExpression, type Term } from "./query.ts";
import { type Match, Tables, type View } from "./tables.ts";
import { addMissing, listView, settleView } from "./update.ts";

export interface Search {
  readonly terms: readonly Term[];
  /** Narrows the search. Kinds that the visitor may not search are left out in any case. */
  readonly kinds?: readonly Kind[];
  readonly limit: number;
  readonly offset?: number;
  readonly withSnippets?: boolean;
}

export interface Hit extends Match {
  readonly snippet?: Html;
}

/** The settings that decide what is indexed. */
const SETTINGS = ["project-code", "doc-glob", "doc-branch", "main-branch", "mimetypes", "ticket-title-expr"];

/** Waiting for another process's update is far cheaper than indexing everything in memory. */
const PATIENCE_MS = 3000;
const MEMORY_BYTES = 128 * 1024 * 1024;

/** The indexes of repositories whose cache cannot be used, by path. */
const inMemory = new BoundedMap<string, { sql: Sql; bytes: number }>(MEMORY_BYTES, ({ bytes }) => bytes);

/** The best matches among what the visitor may read, as the repository stands now. */
export function search(repo: Repository, visitor: Visitor, request: Search): Hit[] {
  const kinds = searchableKinds(repo, visitor).filter((kind) => request.kinds?.includes(kind) ?? true);
  if (kinds.length === 0 || request.terms.length === 0) {
    return [];
  }
  const work = (sql: Sql): Hit[] => searchIn(new Tables(sql), repo, visitor, kinds, request);
  const hits = repo.cache.attempt((sql) => patiently(sql, work));
  if (hits === undefined) {
    return withoutCache(repo, work);
  }
  inMemory.delete(repo.path);
  return hits;
}

/** The query shares a transaction with the check of its views, so that no other process can come between them. */
function searchIn(tables: Tables, repo: Repository, visitor: Visitor, kinds: readonly Kind[], request: Search): Hit[] {
  const known = atOneMoment(repo, () => stateOf(repo, visitor, kinds));
  const hits = tables.sql.snapshot(() => {
    const fresh = known.views.flatMap((view) => tables.freshView(view, known.stamp) ?? []);
    return fresh.length === kinds.length ? query(tables, fresh, request) : undefined;
  });
  if (hits !== undefined) {
    return hits;
  }
  const { stamp, listings } = atOneMoment(repo, () => {
    const { stamp, views, sight } = stateOf(repo, visitor, kinds);
    return { stamp, listings: views.map((view) => ({ view, listing: listView(repo, sight, view) })) };
  });
  for (const { view, listing } of listings) {
    addMissing(tables, view, listing);
  }
  return tables.sql.transaction(() => {
    const ids = listings.map(
      ({ view, listing }) => tables.freshView(view, stamp) ?? settleView(tables, view, listing, stamp),
    );
    return query(tables, ids, request);
  });
}

function stateOf(
  repo: Repository,
  visitor: Visitor,
  kinds: readonly Kind[],
): { stamp: string; views: View[]; sight: Sight } {
  const sight = Sight.of(repo, visitor);
  // Check-ins are never held, so the moderator's queue does not multiply the largest views.
  const audienceOf = (kind: Kind): string => (kind === "c" || kind === "d" ? String(visitor.seesPrivate) : sight.key);
  const stamp = JSON.stringify([BUILD, contentStamp(repo), SETTINGS.map((name) => repo.config.text(name))]);
  return { stamp, views: kinds.map((kind) => ({ kind, audience: audienceOf(kind) })), sight };
}

function query(tables: Tables, views: readonly number[], { terms, limit, offset = 0, withSnippets }: Search): Hit[] {
  return tables.match(matchExpression(terms), views, limit, offset).map((match) => {
    const passages = withSnippets ? tables.passagesOf(match.id) : undefined;
    return { ...match, snippet: passages?.text.length ? snippetOf(passages, terms) : undefined };
  });
}

function patiently<T>(sql: Sql, work: (sql: Sql) => T): T {
  const usual = sql.database.pragma("busy_timeout", { simple: true });
  sql.exec(`PRAGMA busy_timeout = ${PATIENCE_MS}`);
  try {
    return work(sql);
  } finally {
    sql.exec(`PRAGMA busy_timeout = ${usual}`);
  }
}

/** The index is put back only after the work, so that one which a time limit interrupts is never used again. */
function withoutCache<T>({ path }: Repository, work: (sql: Sql) => T): T {
  const sql = inMemory.get(path)?.sql ?? new Sql(":memory:", {});
  inMemory.delete(path);
  const result = work(sql);
  const bytes = sql.value<number>("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size") ?? 0;
  inMemory.set(path, { sql, bytes });
  return result;
}
