import { compress } from "../format/compress.ts";
import { createDelta } from "../format/delta.ts";
import { Corrupt, NotFound } from "../format/errors.ts";
import { toJulian } from "../format/time.ts";
import type { BlobRef } from "./blobs.ts";
import type { Repository } from "./repository.ts";

/** Who sent what is being written, for Fossil's `rcvfrom` log. */
export interface Sender {
  readonly login?: string;
  readonly address?: string;
}

/** Content as it is kept: whole, or as a delta against the blob `base`. */
export interface StoredForm {
  readonly bytes: Buffer;
  readonly size: number;
  readonly base?: number;
  /** Whether it will probably be replaced soon, and so is not worth compressing well. */
  readonly isPassing?: boolean;
}

const MIN_DELTA_SOURCE_BYTES = 50;
/** Past this, making a delta would hold the write lock for too long. */
const MAX_DELTA_SOURCE_BYTES = 8 * 1024 * 1024;
const WORTHWHILE_DELTA_RATIO = 0.75;

/** Changes blobs, and the tables that say how each is kept and who may have it. It derives nothing from their content. */
export class Store {
  private receiptId: number | undefined;

  constructor(
    private readonly repo: Repository,
    private readonly sender: Sender,
  ) {}

  /** The `rcvfrom` row of this write, made on first use. */
  get receipt(): number {
    this.receiptId ??= this.repo.sql.run(
      "INSERT INTO rcvfrom(uid, mtime, ipaddr) VALUES (coalesce((SELECT uid FROM user WHERE login = ?), 0), ?, ?)",
      this.sender.login,
      toJulian(Date.now()),
      this.sender.address,
    ).rowid;
    return this.receiptId;
  }

  /** The rid of a hash. An unknown one becomes a phantom, which the next sync asks for. */
  reserve(hash: string, isPrivate = false): number {
    const { sql } = this.repo;
    const known = sql.value<number>("SELECT rid FROM blob WHERE uuid = ?", hash);
    if (known !== undefined) {
      return known;
    }
    const rid = sql.run("INSERT INTO blob(rcvid, size, uuid) VALUES (0, -1, ?)", hash).rowid;
    sql.run("INSERT OR IGNORE INTO phantom(rid) VALUES (?)", rid);
    sql.run(`INSERT OR IGNORE INTO ${isPrivate ? "private" : "unclustered"}(rid) VALUES (?)`, rid);
    return rid;
  }

  /** Gives a hash its content. */
  put(hash: string, form: StoredForm, isPrivate: boolean): BlobRef {
    const { sql } = this.repo;
    const rid = this.reserve(hash, isPrivate);
    this.keep(rid, form, this.receipt);
    sql.run("DELETE FROM phantom WHERE rid = ?", rid);
    if (isPrivate) {
      sql.run("INSERT OR IGNORE INTO private(rid) VALUES (?)", rid);
      sql.run("DELETE FROM unclustered WHERE rid = ?", rid);
    } else {
      this.makePublic(rid);
    }
    return { rid, hash };
  }

  /** Turns a blob back into a phantom. */
  empty(rid: number): void {
    const { sql } = this.repo;
    sql.run("UPDATE blob SET rcvid = 0, size = -1, content = NULL WHERE rid = ?", rid);
    sql.run("DELETE FROM delta WHERE rid = ?", rid);
    sql.run("INSERT OR IGNORE INTO phantom(rid) VALUES (?)", rid);
  }

  isPrivate(rid: number): boolean {
    return this.repo.sql.value("SELECT 1 FROM private WHERE rid = ?", rid) !== undefined;
  }

  /** Returns whether the blob was private. */
  makePublic(rid: number): boolean {
    const { sql } = this.repo;
    if (sql.run("DELETE FROM private WHERE rid = ?", rid).changes === 0) {
      return false;
    }
    sql.run("INSERT OR IGNORE INTO unclustered(rid) VALUES (?)", rid);
    if (sql.hasTable("modreq")) {
      sql.run("DELETE FROM modreq WHERE objid = ?", rid);
    }
    const base = this.baseOf(rid);
    if (base !== undefined && this.isPrivate(base)) {
      this.keepWhole(rid);
    }
    return true;
  }

  /** Puts an artifact among those that this repository's next push sends unasked. */
  markUnsent(rid: number): void {
    this.repo.sql.run("INSERT OR IGNORE INTO unsent(rid) VALUES (?)", rid);
  }

  baseOf(rid: number): number | undefined {
    return this.repo.sql.value("SELECT srcid FROM delta WHERE rid = ?", rid);
  }

  /** The blobs that are kept as deltas against this one. */
  dependents(rid: number): number[] {
    return this.repo.sql.column("SELECT rid FROM delta WHERE srcid = ?", rid);
  }

  keepWhole(rid: number): void {
    const bytes = this.readable(rid);
    if (bytes !== undefined) {
      this.keep(rid, { bytes, size: bytes.length });
    }
  }

  /** Keeps an older version as a delta against a newer one, where that saves space, so the newest is quickest to read. */
  supersede(older: number, newer: number): void {
    if (older === newer || this.baseOf(older) !== undefined || (this.isPrivate(newer) && !this.isPrivate(older))) {
      return;
    }
    const fits = (rid: number): boolean => {
      const size = this.repo.blobs.find(rid)?.size ?? -1;
      return size >= MIN_DELTA_SOURCE_BYTES && size <= MAX_DELTA_SOURCE_BYTES;
    };
    const source = fits(older) && fits(newer) ? this.readable(newer) : undefined;
    const target = source && this.readable(older);
    if (source === undefined || target === undefined) {
      return;
    }
    const delta = createDelta(source, target);
    if (delta.length < target.length * WORTHWHILE_DELTA_RATIO) {
      if (this.baseOf(newer) !== undefined) {
        // This happens in a push, which mostly brings the next version too.
        this.keep(newer, { bytes: source, size: source.length, isPassing: true });
      }
      this.keep(older, { bytes: delta, size: target.length, base: newer });
    }
  }

  private keep(rid: number, { bytes, size, base, isPassing }: StoredForm, receipt?: number): void {
    const { sql } = this.repo;
    const update = "UPDATE blob SET rcvid = coalesce(?, rcvid), size = ?, content = ? WHERE rid = ?";
    sql.run(update, receipt, size, compress(bytes, { isQuick: isPassing }), rid);
    if (base === undefined) {
      sql.run("DELETE FROM delta WHERE rid = ?", rid);
    } else {
      sql.run("REPLACE INTO delta(rid, srcid) VALUES (?, ?)", rid, base);
    }
  }

  /** An older version that is missing or damaged must not stop a new one from being saved. */
  private readable(rid: number): Buffer | undefined {
    try {
      return this.repo.blobs.read(rid);
    } catch (error) {
      if (error instanceof NotFound || error instanceof Corrupt) {
        return undefined;
      }
      throw error;
    }
  }
}
