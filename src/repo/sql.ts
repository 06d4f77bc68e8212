import Database from "better-sqlite3";
import { BoundedMap } from "../format/bounded-map.ts";
import { sqliteAddon } from "../runtime/addon.ts";

export type SqlValue = string | number | bigint | Uint8Array | null | undefined;

type Transactions = Database.Transaction<(work: () => unknown) => unknown>;

const STATEMENTS_KEPT = 200;
/** Answers are weighed by their keys, which a visitor can make as long as they like. */
const KEY_CHARACTERS_KEPT = 8000;

/** One SQLite connection, with its prepared statements. Parameters are positional. */
export class Sql {
  readonly database: Database.Database;
  private readonly statements = new BoundedMap<string, Database.Statement<unknown[]>>(STATEMENTS_KEPT);
  private readonly answers = new BoundedMap<string, [unknown]>(KEY_CHARACTERS_KEPT, (_, key) => key.length);
  private dataVersion: number | undefined;
  private wrapper: Transactions | undefined;

  constructor(path: string, options: Database.Options) {
    // The published types lag behind the library, which also takes a loaded addon.
    this.database = new Database(path, { ...options, nativeBinding: sqliteAddon() as string | undefined });
  }

  get<Row>(query: string, ...values: SqlValue[]): Row | undefined {
    return this.prepare(query).pluck(false).get(values.map(bindable)) as Row | undefined;
  }

  all<Row>(query: string, ...values: SqlValue[]): Row[] {
    return this.prepare(query).pluck(false).all(values.map(bindable)) as Row[];
  }

  /** The first column of the first row; undefined for no row and for NULL. */
  value<Value>(query: string, ...values: SqlValue[]): Value | undefined {
    return (this.prepare(query).pluck().get(values.map(bindable)) ?? undefined) as Value | undefined;
  }

  /** The first column of every row. */
  column<Value>(query: string, ...values: SqlValue[]): Value[] {
    return this.prepare(query).pluck().all(values.map(bindable)) as Value[];
  }

  /** The rows one at a time. Nothing can be written until the loop ends. */
  iterate<Row>(query: string, ...values: SqlValue[]): Iterable<Row> {
    return this.prepare(query).pluck(false).iterate(values.map(bindable)) as Iterable<Row>;
  }

  /**
   * For the few small things that every page asks, since each query takes and drops the file's lock. The answer is
   * shared, and as fresh as the last `refresh` or write. Nothing is kept for a connection that is never refreshed.
   */
  recall<T>(key: string, read: () => T): T {
    const isKept = this.dataVersion !== undefined && !this.database.inTransaction;
    return isKept ? (this.answers.remember(key, () => [read()])[0] as T) : read();
  }

  /** Notices what other connections have written. */
  refresh(): void {
    const version = this.value<number>("PRAGMA data_version");
    if (version !== this.dataVersion) {
      this.answers.clear();
      this.dataVersion = version;
    }
  }

  run(query: string, ...values: SqlValue[]): { changes: number; rowid: number } {
    this.answers.clear();
    const { changes, lastInsertRowid } = this.prepare(query).run(values.map(bindable));
    return { changes, rowid: Number(lastInsertRowid) };
  }

  /** Runs several statements, which take no parameters. */
  exec(script: string): void {
    this.answers.clear();
    this.database.exec(script);
  }

  /** All or nothing, with the write lock taken at the start. Inside another transaction it is a savepoint. */
  transaction<T>(work: () => T): T {
    this.answers.clear();
    return this.transactions().immediate(work) as T;
  }

  /** Reads the file as it is at one moment. */
  snapshot<T>(work: () => T): T {
    return this.database.inTransaction ? work() : (this.transactions().deferred(work) as T);
  }

  hasTable(table: string): boolean {
    const query = "SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ?";
    return this.recall(`table ${table}`, () => this.value(query, table) !== undefined);
  }

  columnsOf(table: string): readonly string[] {
    return this.recall(`columns ${table}`, () => this.column<string>("SELECT name FROM pragma_table_info(?)", table));
  }

  close(): void {
    this.database.close();
  }

  /** Kept, since making the wrapper costs as much as a small query, and each blob is read in a snapshot. */
  private transactions(): Transactions {
    this.wrapper ??= this.database.transaction((work: () => unknown) => work());
    return this.wrapper;
  }

  private prepare(query: string): Database.Statement<unknown[]> {
    // SQLite compiles a statement again at every run if its limit is a bare parameter.
    return this.statements.remember(query, () => this.database.prepare(query.replaceAll("LIMIT ?", "LIMIT +?")));
  }
}

/** better-sqlite3 binds every number as a float, which would put 95 in a text column as "95.0". */
function bindable(value: SqlValue): SqlValue {
  return typeof value === "number" && Number.isSafeInteger(value) ? BigInt(value) : (value ?? null);
}
