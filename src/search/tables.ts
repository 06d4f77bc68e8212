// The index as it is stored. An entry is one version of one text. A view is the set of entries of one kind that one
// audience may search, as of one state of the repository; a query sees only the entries of its views.
import type { Sql } from "../repo/sql.ts";
import type { Kind } from "./kinds.ts";
import { cutIntoPassages, type Passages } from "./passages.ts";
import type { Content } from "./sources.ts";
import { foldedWords } from "./words.ts";

export interface View {
  readonly kind: Kind;
  readonly audience: string;
}

export interface Entry {
  readonly key: string;
  readonly content: Content;
  readonly passages: Passages<string>;
  readonly heading: string;
  readonly keywords: string;
}

export interface Match {
  readonly id: number;
  readonly kind: Kind;
  readonly name: string;
  readonly title: string;
  readonly user: string | null;
  readonly date: number | null;
  /** Of all the matches, on every page. */
  readonly total: number;
}

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS search_entry(id INTEGER PRIMARY KEY, key TEXT UNIQUE, name TEXT, title TEXT, user TEXT, date INTEGER);
  CREATE TABLE IF NOT EXISTS search_passages(id INTEGER PRIMARY KEY, text BLOB, words BLOB);
  CREATE VIRTUAL TABLE IF NOT EXISTS search_words USING fts5(heading, body, content = '', contentless_delete = 1, tokenize = 'ascii');
  CREATE TABLE IF NOT EXISTS search_member(entry INTEGER, view INTEGER, PRIMARY KEY (entry, view)) WITHOUT ROWID;
  CREATE INDEX IF NOT EXISTS search_member_view ON search_member(view);
  CREATE TABLE IF NOT EXISTS search_view(id INTEGER PRIMARY KEY, kind TEXT, audience TEXT, stamp TEXT, turn INTEGER,
    UNIQUE (kind, audience))`;

/** For each kind. Moderators' audiences change with the queue. */
const VIEWS_KEPT = 8;

/** Each term that is in the heading counts once more. Check-ins are many and short, and would crowd out the rest. */
const SCORE = "(bm25(search_words) + bm25(search_words, 100, 0)) * iif(kind = 'c', 0.5, 1)";

/** The slow part of adding an entry, which needs no lock. */
export function prepareEntry(key: string, content: Content): Entry {
  const words = (text = ""): string => foldedWords(text).join(" ");
  const passages = cutIntoPassages(content.text);
  return { key, content, passages, heading: words(content.heading), keywords: words(content.keywords) };
}

export class Tables {
  constructor(readonly sql: Sql) {
    if (!sql.hasTable("search_view")) {
      sql.transaction(() => sql.exec(SCHEMA));
    }
  }

  /** The view's id, if it is as of that stamp. */
  freshView({ kind, audience }: View, stamp: string): number | undefined {
    const query = "SELECT id FROM search_view WHERE kind = ? AND audience = ? AND stamp = ?";
    return this.sql.value(query, kind, audience, stamp);
  }

  findEntry(key: string): number | undefined {
    return this.sql.value("SELECT id FROM search_entry WHERE key = ?", key);
  }

  /** The ids of a view's entries, by their keys. */
  membersOf({ kind, audience }: View): Map<string, number> {
    const rows = this.sql.all<{ key: string; id: number }>(
      `SELECT key, e.id FROM search_view v JOIN search_member ON view = v.id JOIN search_entry e ON e.id = entry
        WHERE kind = ? AND audience = ?`,
      kind,
      audience,
    );
    return new Map(rows.map(({ key, id }) => [key, id]));
  }

  addEntry({ key, content, passages, heading, keywords }: Entry): number {
    const { sql } = this;
    const { name, title, user, date } = content;
    const { rowid } = sql.run("INSERT INTO search_entry VALUES (NULL, ?, ?, ?, ?, ?)", key, name, title, user, date);
    sql.run(
      "INSERT INTO search_passages VALUES (?, CAST(? AS BLOB), CAST(? AS BLOB))",
      rowid,
      passages.text,
      passages.words,
    );
    const body = `${passages.words} ${keywords}`;
    sql.run("INSERT INTO search_words(rowid, heading, body) VALUES (?, ?, ?)", rowid, heading, body);
    return rowid;
  }

  /** Stamps a view, changes its entries, and returns its id. */
  changeView({ kind, audience }: View, stamp: string, added: readonly number[], removed: Iterable<number>): number {
    const { sql } = this;
    const id = sql.value<number>(
      `INSERT INTO search_view VALUES (NULL, ?, ?, ?, (SELECT coalesce(max(turn), 0) + 1 FROM search_view))
         ON CONFLICT DO UPDATE SET stamp = excluded.stamp, turn = excluded.turn RETURNING id`,
      kind,
      audience,
      stamp,
    ) as number;
    sql.run("INSERT INTO search_member SELECT value, ? FROM json_each(?)", id, JSON.stringify(added));
    this.removeMembers(id, removed);
    const oldViews = "SELECT id FROM search_view WHERE kind = ? ORDER BY turn DESC LIMIT -1 OFFSET ?";
    for (const old of sql.column<number>(oldViews, kind, VIEWS_KEPT)) {
      this.removeMembers(old, sql.column("SELECT entry FROM search_member WHERE view = ?", old));
      sql.run("DELETE FROM search_view WHERE id = ?", old);
    }
    return id;
  }

  /** The best first. */
  match(expression: string, views: readonly number[], limit: number, offset: number): Match[] {
    return this.sql.all(
      `WITH hit AS MATERIALIZED (
         SELECT entry, kind, ${SCORE} AS score
           FROM search_words CROSS JOIN search_member ON entry = search_words.rowid CROSS JOIN search_view v ON v.id = view
          WHERE search_words MATCH ? AND +view IN (SELECT value FROM json_each(?)))
       SELECT id, kind, name, title, user, date, (SELECT count(*) FROM hit) AS total
         FROM hit CROSS JOIN search_entry ON id = entry ORDER BY score, date DESC, name LIMIT ? OFFSET ?`,
      expression,
      JSON.stringify(views),
      limit,
      offset,
    );
  }

  passagesOf(id: number): Passages | undefined {
    return this.sql.get("SELECT text, words FROM search_passages WHERE id = ?", id);
  }

  /** An entry goes when the last view lets go of it. */
  private removeMembers(view: number, entries: Iterable<number>): void {
    const { sql } = this;
    for (const entry of entries) {
      sql.run("DELETE FROM search_member WHERE entry = ? AND view = ?", entry, view);
      if (sql.value("SELECT 1 FROM search_member WHERE entry = ?", entry) === undefined) {
        for (const table of ["search_entry", "search_passages", "search_words"]) {
          sql.run(`DELETE FROM ${table} WHERE rowid = ?`, entry);
        }
      }
    }
  }
}
