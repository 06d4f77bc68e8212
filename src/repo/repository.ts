import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { Corrupt, NotFound } from "../format/errors.ts";
import { Blobs } from "./blobs.ts";
import { Cache, type CacheLocation } from "./cache.ts";
import { Config } from "./config.ts";
import { Sql } from "./sql.ts";
import { explainOpenError, explainSqliteError } from "./sqlite-errors.ts";

/** As long as Fossil waits for the lock. */
const BUSY_TIMEOUT_MS = 15_000;

/** Fossil dates each layout of its tables, in the setting `aux-schema`. */
const OLDEST_LAYOUT = "2011-04-25";

interface OpenOptions {
  readonly cache?: CacheLocation;
}

/** An open `.fossil` file. The queries on it are the functions in this folder, which take it as their first argument. */
export class Repository {
  readonly config: Config;
  readonly blobs: Blobs;
  readonly cache: Cache;

  private constructor(
    readonly path: string,
    /** For use inside this folder only. */
    readonly sql: Sql,
    options: OpenOptions,
  ) {
    this.config = new Config(sql);
    this.blobs = new Blobs(sql);
    this.cache = new Cache(path, options.cache);
  }

  static open(file: string, options: OpenOptions = {}): Repository {
    const path = resolve(file);
    if (!existsSync(path)) {
      throw new NotFound("There is no such repository.", { detail: path });
    }
    let sql: Sql | undefined;
    try {
      sql = new Sql(path, { fileMustExist: true, timeout: BUSY_TIMEOUT_MS });
      // Rows that Fossil itself writes break the references that its tables declare.
      sql.exec("PRAGMA foreign_keys = OFF");
      if (!sql.hasTable("blob") || !sql.hasTable("config")) {
        throw new Corrupt("The file is not a Fossil repository.", { detail: path });
      }
      const repo = new Repository(path, sql, options);
      requireKnownLayout(repo);
      return repo;
    } catch (error) {
      sql?.close();
      throw explainOpenError(error, path);
    }
  }

  /** Changes the file, all or nothing. To add artifacts, use `write`. */
  transaction<T>(work: () => T): T {
    try {
      return this.sql.transaction(work);
    } catch (error) {
      throw explainSqliteError(error, this.path);
    }
  }

  /** Reads the file as it is at one moment, whatever others write meanwhile. */
  snapshot<T>(work: () => T): T {
    return this.sql.snapshot(work);
  }

  /** From its first call, settings and users are remembered between calls, unless this connection changes them. */
  refresh(): void {
    try {
      this.sql.refresh();
    } catch (error) {
      throw explainSqliteError(error, this.path);
    }
  }

  /** Transactions are synchronous, so one that is open between two pieces of work was cut off by a time limit. */
  recover(): void {
    this.cache.recover();
    if (this.sql.database.inTransaction) {
      this.sql.exec("ROLLBACK");
    }
  }

  /** Whether there is nothing open for `recover` to end. */
  get isIdle(): boolean {
    return !this.sql.database.inTransaction && !this.cache.isInUse;
  }

  close(): void {
    this.cache.close();
    this.sql.close();
  }
}

function requireKnownLayout({ config, path }: Repository): void {
  const layout = config.text("aux-schema") ?? "";
  if (layout < OLDEST_LAYOUT) {
    const message = `The repository's tables are laid out as before ${OLDEST_LAYOUT}. "fossil rebuild" updates them.`;
    throw new Corrupt(message, { detail: `${path}: aux-schema is "${layout}"` });
  }
}
