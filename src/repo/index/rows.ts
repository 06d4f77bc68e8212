import type { Repository } from "../repository.ts";
import type { SqlValue } from "../sql.ts";
import type { Store } from "../store.ts";

interface EventRow {
  readonly type: "ci" | "w" | "t" | "e" | "f" | "g";
  readonly objid: number;
  readonly mtime: number;
  readonly user: string | undefined;
  readonly comment: string | undefined;
  readonly brief?: string;
  readonly tagid?: number;
  readonly omtime?: number;
}

/** What the indexers of all kinds write through. It fits each row to the tables that the file has, whatever its age. */
export class Rows {
  private readonly columns = new Map<string, readonly string[]>();
  private readonly postponed = new Map<string, () => void>();

  constructor(
    readonly repo: Repository,
    readonly store: Store,
  ) {}

  /** Empty for a table that the file lacks. */
  columnsOf(table: string): readonly string[] {
    const columns = this.columns.get(table) ?? this.repo.sql.columnsOf(table);
    this.columns.set(table, columns);
    return columns;
  }

  has(table: string): boolean {
    return this.columnsOf(table).length > 0;
  }

  create(table: string, schema: string): void {
    if (!this.has(table)) {
      this.repo.sql.exec(schema);
      this.forgetColumns();
    }
  }

  forgetColumns(): void {
    this.columns.clear();
  }

  /** Adds or replaces a row, leaving out columns and tables that the file lacks. */
  put(table: string, row: Readonly<Record<string, SqlValue>>): void {
    const names = this.columnsOf(table).filter((name) => Object.hasOwn(row, name));
    if (names.length > 0) {
      const insert = `REPLACE INTO ${table}(${names.map(quoteName)}) VALUES (${names.map(() => "?")})`;
      this.repo.sql.run(insert, ...names.map((name) => row[name]));
    }
  }

  putEvent(event: EventRow): void {
    this.put("event", { ...event });
  }

  /** Queues the e-mail alert that stock Fossil sends for a new event. */
  announce(rid: number): void {
    if (this.has("pending_alert")) {
      const id = "SELECT substr(type, 1, 1) || objid FROM event WHERE objid = ?";
      this.repo.sql.run(`INSERT OR IGNORE INTO pending_alert(eventid) ${id}`, rid);
    }
  }

  /** Has stock Fossil index a document at its next search. A name replaces the other documents of that name. */
  touchSearch(type: "c" | "w" | "t" | "e" | "f", id: number, name?: string): void {
    if (this.has("ftsdocs")) {
      // Inserting first keeps the new row from taking the rowid, and so the words, of the old one.
      this.put("ftsdocs", { type, rid: id, name, idxed: 0 });
      this.repo.sql.run("DELETE FROM ftsdocs WHERE type = ? AND name = ? AND rid <> ?", type, name, id);
    }
  }

  /** Puts off work that depends on many artifacts, so that a push does it once for each key. */
  postpone(key: string, work: () => void): void {
    this.postponed.set(key, work);
  }

  finish(): void {
    for (const [key, work] of this.postponed) {
      this.postponed.delete(key);
      work();
    }
  }
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
