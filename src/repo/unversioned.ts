// Files that sync by name and time, and have no history.
import { compress, decompress } from "../format/compress.ts";
import { BadInput } from "../format/errors.ts";
import { isLegalPath } from "../format/file-path.ts";
import { algorithmOf, digest } from "../format/hash.ts";
import type { Repository } from "./repository.ts";
import { UNVERSIONED_SCHEMA } from "./schema.ts";
import type { Writer } from "./write.ts";

export interface UnversionedFile {
  readonly name: string;
  /** In seconds since 1970. */
  readonly mtime: number;
  /** Null for a file that has been deleted. */
  readonly hash: string | null;
  readonly size: number;
}

const Encoding = { raw: 0, compressed: 1 } as const;
const WORTHWHILE_COMPRESSION_RATIO = 0.8;
/** The last second of the year 9999. */
const MAX_MTIME = 253_402_300_799;

const FILE = "SELECT name, mtime, hash, sz AS size FROM unversioned";

/** By name, deleted files included. */
export function listUnversioned({ sql }: Repository): UnversionedFile[] {
  return sql.hasTable("unversioned") ? sql.all(`${FILE} ORDER BY name`) : [];
}

export function findUnversioned({ sql }: Repository, name: string): UnversionedFile | undefined {
  return sql.hasTable("unversioned") ? sql.get(`${FILE} WHERE name = ?`, name) : undefined;
}

export function readUnversioned({ sql }: Repository, name: string): Buffer {
  const row = sql.get<{ encoding: number; content: Buffer }>(
    "SELECT encoding, CAST(coalesce(content, '') AS BLOB) AS content FROM unversioned WHERE name = ?",
    name,
  );
  return row?.encoding === Encoding.compressed ? decompress(row.content) : (row?.content ?? Buffer.alloc(0));
}

/** The later time wins, and then the greater hash. With no content, only a deletion or a new time can be stored. */
export function saveUnversioned({ repo, store }: Writer, file: UnversionedFile, content: Buffer | undefined): void {
  const { sql, config } = repo;
  const { name, mtime, hash, size } = file;
  if (!isLegalPath(name) || mtime > MAX_MTIME) {
    throw new BadInput(`The unversioned file "${name}" has an illegal name or time.`);
  }
  if (hash !== null && content !== undefined && digest(algorithmOf(hash), content) !== hash) {
    throw new BadInput(`wrong hash on unversioned file: ${name}`);
  }
  const known = findUnversioned(repo, name);
  if (known !== undefined && (known.mtime > mtime || (known.mtime === mtime && (known.hash ?? "-") >= (hash ?? "-")))) {
    return;
  }
  sql.exec(UNVERSIONED_SCHEMA);
  if (known?.hash === hash) {
    sql.run("UPDATE unversioned SET rcvid = ?, mtime = ? WHERE name = ?", store.receipt, mtime, name);
  } else if (hash === null || content !== undefined) {
    const insert =
      "REPLACE INTO unversioned(name, rcvid, mtime, hash, sz, encoding, content) VALUES (?, ?, ?, ?, ?, ?, ?)";
    sql.run(insert, name, store.receipt, mtime, hash, size, ...encode(content));
  }
  // Stock Fossil keeps the hash of the catalogue here.
  config.delete("uv-hash");
}

function encode(content: Buffer | undefined): [encoding: number, stored: Buffer | undefined] {
  const packed = content && compress(content);
  const isSmaller = content && packed && packed.length <= content.length * WORTHWHILE_COMPRESSION_RATIO;
  return isSmaller ? [Encoding.compressed, packed] : [Encoding.raw, content];
}
