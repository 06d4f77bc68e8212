import { closeSync, openSync, rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { errorCode } from "../format/errors.ts";
import { digest } from "../format/hash.ts";
import { BUILD } from "../runtime/embedded.ts";
import { Sql } from "./sql.ts";

/** A folder, `false` for no cache, or undefined for a file beside the repository. */
export type CacheLocation = string | false | undefined;

export const CACHE_SUFFIX = ".shale-cache";

/** A request would sooner do the work again than wait for the cache. */
const BUSY_TIMEOUT_MS = 50;

/** A repository's disposable SQLite file. No fault in it is an error: it only costs time. */
export class Cache {
  private connection: Sql | undefined;

  constructor(
    private readonly repositoryPath: string,
    private readonly location: CacheLocation,
  ) {}

  /** The stored value, or else a newly made one. The key must hold all that the value depends on, but for the build. */
  remember(key: string, make: () => string): string {
    const fullKey = `${BUILD} ${key}`;
    const stored = this.attempt((sql) => sql.value<string>("SELECT value FROM entry WHERE key = ?", fullKey));
    if (stored !== undefined) {
      return stored;
    }
    const value = make();
    this.attempt((sql) => sql.run("REPLACE INTO entry(key, value) VALUES (?, ?)", fullKey, value));
    return value;
  }

  /** Works on the cache file; undefined if that is not possible now. A damaged file is removed, to be made anew. */
  attempt<T>(work: (sql: Sql) => T): T | undefined {
    if (this.location === false) {
      return undefined;
    }
    try {
      this.connection ??= this.open();
      return work(this.connection);
    } catch (error) {
      const code = errorCode(error);
      if (code === "") {
        throw error;
      }
      if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) {
        this.close();
        rmSync(this.path(), { force: true });
      }
      return undefined;
    }
  }

  close(): void {
    this.connection?.close();
    this.connection = undefined;
  }

  private path(): string {
    const name = this.repositoryPath + CACHE_SUFFIX;
    return this.location ? join(this.location, `${digest("sha1", name).slice(0, 16)}-${basename(name)}`) : name;
  }

  private open(): Sql {
    closeSync(openSync(this.path(), "a", statSync(this.repositoryPath).mode & 0o600));
    const sql = new Sql(this.path(), { timeout: BUSY_TIMEOUT_MS });
    sql.exec("PRAGMA synchronous = OFF; CREATE TABLE IF NOT EXISTS entry(key TEXT PRIMARY KEY, value)");
    return sql;
  }
}
