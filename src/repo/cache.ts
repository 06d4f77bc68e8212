import { closeSync, lstatSync, rmSync, statSync } from "node:fs";
import { BoundedMap } from "../format/bounded-map.ts";
import { errorCode } from "../format/errors.ts";
import { digest } from "../format/hash.ts";
import { BUILD } from "../runtime/embedded.ts";
import { type CacheLocation, cachePath, isPrivateFile, openPrivateFile } from "./cache-files.ts";
import { Sql } from "./sql.ts";

export type { CacheLocation };

const MB = 1024 * 1024;
const PAGE_BYTES = 4096;

/** A request would sooner do the work again than wait for the cache. */
const BUSY_TIMEOUT_MS = 50;
/** After one such wait, a page of many fragments does not wait again for each. */
const BUSY_PAUSE_MS = 1000;

/** What `remember` keeps: on disk for each repository, and in memory for all of them together. */
export const FRAGMENT_DISK_BYTES = 64 * MB;
const FRAGMENT_MEMORY_BYTES = 16 * MB;
const ENTRY_OVERHEAD_BYTES = 100;

/** The whole file has room for indexes as well, which grow with the repository. */
const BASE_FILE_BYTES = 256 * MB;
const FILE_BYTES_PER_REPOSITORY_BYTE = 8;

// `reach` is the count of bytes ever stored, this row's included, so the oldest rows can be dropped without a scan.
const SCHEMA = `PRAGMA synchronous = OFF; PRAGMA cache_size = -2000;
  CREATE TABLE IF NOT EXISTS fragment(reach INTEGER PRIMARY KEY, key TEXT UNIQUE, checksum INTEGER, value BLOB)`;

const recent = new BoundedMap<string, string>(
  FRAGMENT_MEMORY_BYTES,
  (value, key) => 2 * (value.length + key.length) + ENTRY_OVERHEAD_BYTES,
);

/** A repository's disposable SQLite file. No fault in it is an error: it only costs time. */
export class Cache {
  private connection: { readonly sql: Sql; readonly inode: number } | undefined;
  private readonly path: string | undefined;
  private depth = 0;
  private busyUntil = 0;

  constructor(
    private readonly repositoryPath: string,
    location: CacheLocation,
  ) {
    this.path = location === false ? undefined : cachePath(repositoryPath, location);
  }

  /** The stored value, or else a newly made one. The key must hold all that the value depends on, but for the build. */
  remember(key: string, make: () => string): string {
    if (this.path === undefined) {
      return make();
    }
    const fullKey = `${BUILD} ${key}`;
    return recent.remember(`${this.path}\0${key}`, () =>
      Date.now() < this.busyUntil ? make() : (this.find(fullKey) ?? this.store(fullKey, make())),
    );
  }

  /**
   * Works on the cache file; undefined if that is not possible now. The file may be a new, empty one at any call,
   * because a damaged one is removed, and anyone may delete it.
   */
  attempt<T>(work: (sql: Sql) => T): T | undefined {
    if (this.path === undefined) {
      return undefined;
    }
    this.depth++;
    try {
      return work(this.connect(this.path));
    } catch (error) {
      const code = errorCode(error);
      if (code === "") {
        throw error;
      }
      if (code.startsWith("SQLITE_BUSY")) {
        this.busyUntil = Date.now() + BUSY_PAUSE_MS;
      }
      if (/^SQLITE_(CORRUPT|NOTADB|FULL)/.test(code) && this.depth === 1) {
        this.discard(this.path);
      }
      return undefined;
    } finally {
      this.depth--;
    }
  }

  get isOff(): boolean {
    return this.path === undefined;
  }

  get isInUse(): boolean {
    return this.depth > 0;
  }

  /** For after work that was cut off, perhaps in the middle of an `attempt`. */
  recover(): void {
    if (this.isInUse) {
      this.depth = 0;
      this.close();
    }
  }

  close(): void {
    this.connection?.sql.close();
    this.connection = undefined;
  }

  /** SQLite notices damage to its own structures, but not to a value. */
  private find(key: string): string | undefined {
    const row = this.attempt((sql) =>
      sql.get<{ checksum: number; value: unknown }>("SELECT checksum, value FROM fragment WHERE key = ?", key),
    );
    const isSound = Buffer.isBuffer(row?.value) && checksum(key, row.value) === row.checksum;
    return isSound ? String(row.value) : undefined;
  }

  private store(key: string, value: string): string {
    const bytes = Buffer.from(value);
    const weight = bytes.length + 2 * key.length + ENTRY_OVERHEAD_BYTES;
    const insert = "REPLACE INTO fragment VALUES ((SELECT coalesce(max(reach), 0) FROM fragment) + ?, ?, ?, ?)";
    if (weight < FRAGMENT_DISK_BYTES / 4) {
      this.attempt((sql) =>
        sql.transaction(() => {
          const reach = sql.run(insert, weight, key, checksum(key, bytes), bytes).rowid;
          sql.run("DELETE FROM fragment WHERE reach <= ?", reach - FRAGMENT_DISK_BYTES);
        }),
      );
    }
    return value;
  }

  private connect(path: string): Sql {
    if (this.connection !== undefined && this.depth > 1) {
      return this.connection.sql;
    }
    const found = lstatSync(path, { throwIfNoEntry: false });
    if (this.connection !== undefined && this.connection.inode === found?.ino) {
      return this.connection.sql;
    }
    this.close();
    const inode = found !== undefined && isPrivateFile(found) ? found.ino : create(path);
    const room = BASE_FILE_BYTES + FILE_BYTES_PER_REPOSITORY_BYTE * statSync(this.repositoryPath).size;
    const sql = new Sql(path, { fileMustExist: true, timeout: BUSY_TIMEOUT_MS });
    try {
      // SQLite follows links, and one could have been put in the file's place since it was checked.
      const opened = sql.value<string>("SELECT file FROM pragma_database_list WHERE name = 'main'") ?? path;
      if (lstatSync(opened).ino !== inode) {
        throw Object.assign(new Error(`${path} was replaced`), { code: "EPERM" });
      }
      sql.exec(`PRAGMA max_page_count = ${Math.ceil(room / PAGE_BYTES)}; ${SCHEMA}`);
    } catch (error) {
      sql.close();
      throw error;
    }
    this.connection = { sql, inode };
    return sql;
  }

  private discard(path: string): void {
    this.close();
    try {
      rmSync(path, { force: true });
    } catch {
      // It stays, and stays useless.
    }
  }
}

/** Native, since a loop over a long value would wake V8's optimiser, and a cold start waits for that at its exit. */
function checksum(key: string, value: Buffer): number {
  return Number.parseInt(digest("sha1", key + digest("sha1", value)).slice(0, 12), 16);
}

function create(path: string): number {
  const { descriptor, file } = openPrivateFile(path);
  closeSync(descriptor);
  return file.ino;
}
