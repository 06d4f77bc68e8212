// Artifacts as they are stored, for sending to a peer.
import { isSendable, type Stored } from "./exchange.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";

export interface Sendable extends Stored {
  /** The compressed content, which is a delta if there is a base. */
  readonly packed: Buffer;
  readonly base: string | null;
  /** 0 for none. */
  readonly baseRid: number;
  /** Whether the base is one that the peer will not get. */
  readonly needsExpanding: 0 | 1;
}

type Entry = [
  rid: number,
  packedSize: number,
  hash: string,
  size: number,
  isPrivate: 0 | 1,
  base: string | null,
  baseRid: number,
  needsExpanding: 0 | 1,
];

// Most of a clone's time would go on carrying small rows out of SQLite one by one, so they are joined there.
const ENTRIES_PER_QUERY = 1000;
const CONTENT_BYTES_PER_QUERY = 256 * 1024;

export function findSendable(repo: Repository, sight: Sight, rid: number): Sendable | undefined {
  const [blob] = withContent(repo, listEntries(repo, sight, "blob.rid = ?", rid));
  return blob;
}

/** In order of rid, read a few at a time. Call it inside a snapshot. */
export function* sendableFrom(repo: Repository, sight: Sight, start: number): Generator<Sendable> {
  for (let next = start; ; ) {
    const entries = listEntries(repo, sight, "blob.rid >= ?", next);
    const last = entries.at(-1);
    if (last === undefined) {
      return;
    }
    for (const batch of inBatches(entries)) {
      yield* withContent(repo, batch);
    }
    next = last[0] + 1;
  }
}

function listEntries(repo: Repository, sight: Sight, condition: string, rid: number): Entry[] {
  const list = repo.sql.value<string>(
    `SELECT json_group_array(json_array(rid, packedSize, hash, size, rid IN private, base, baseRid, needsExpanding)) FROM (
       SELECT blob.rid, coalesce(octet_length(blob.content), 0) AS packedSize, blob.uuid AS hash, blob.size,
              base.uuid AS base, coalesce(delta.srcid, 0) AS baseRid,
              delta.rid IS NOT NULL AND NOT coalesce(${isSendable(repo, sight, "base")}, 0) AS needsExpanding
         FROM blob LEFT JOIN delta ON delta.rid = blob.rid LEFT JOIN blob AS base ON base.rid = delta.srcid
        WHERE ${isSendable(repo, sight, "blob")} AND ${condition} ORDER BY blob.rid LIMIT ${ENTRIES_PER_QUERY})`,
    rid,
  );
  return JSON.parse(list ?? "[]") as Entry[];
}

function* inBatches(entries: readonly Entry[]): Generator<Entry[]> {
  let batch: Entry[] = [];
  let bytes = 0;
  for (const entry of entries) {
    if (batch.length > 0 && bytes + entry[1] > CONTENT_BYTES_PER_QUERY) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(entry);
    bytes += entry[1];
  }
  yield batch;
}

function withContent({ sql }: Repository, entries: readonly Entry[]): Sendable[] {
  const joined = sql.value<Buffer>(
    "SELECT CAST(group_concat(content, '') AS BLOB) FROM json_each(?) CROSS JOIN blob ON rid = value",
    JSON.stringify(entries.map(([rid]) => rid)),
  );
  let end = 0;
  return entries.map(([rid, packedSize, hash, size, isPrivate, base, baseRid, needsExpanding]) => {
    end += packedSize;
    const packed = joined?.subarray(end - packedSize, end) ?? Buffer.alloc(0);
    return { rid, hash, size, isPrivate, base, baseRid, needsExpanding, packed };
  });
}
