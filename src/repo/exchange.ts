// What a sync needs to know of the stored artifacts: which to offer, send and ask for.
import type { BlobInfo } from "./blobs.ts";
import { notShunned } from "./hash-policy.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";

export interface Stored extends BlobInfo {
  readonly isPrivate: 0 | 1;
}

export interface Sendable extends Stored {
  /** The compressed content, which is a delta if there is a base. */
  readonly packed: Buffer;
  readonly base: string | null;
  /** Whether the base is one that the peer will not get. */
  readonly needsExpanding: 0 | 1;
}

export function findStored({ sql }: Repository, hash: string): Stored | undefined {
  return sql.get("SELECT rid, uuid AS hash, size, rid IN private AS isPrivate FROM blob WHERE uuid = ?", hash);
}

export function findSendable(repo: Repository, sight: Sight, rid: number): Sendable | undefined {
  return repo.sql.get(`${sendableQuery(repo, sight)} AND blob.rid = ?`, rid);
}

/** In order of rid, each read only when it is reached. */
export function sendableFrom(repo: Repository, sight: Sight, start: number): Iterable<Sendable> {
  return repo.sql.iterate(`${sendableQuery(repo, sight)} AND blob.rid >= ? ORDER BY blob.rid`, start);
}

/** The artifacts that no cluster names, through which a peer can find all the others; or else every artifact. */
export function listOffers(
  repo: Repository,
  sight: Sight,
  isEverything: boolean,
): Iterable<Omit<Stored, "rid" | "size">> {
  return repo.sql.iterate(
    `SELECT uuid AS hash, rid IN private AS isPrivate FROM blob WHERE ${isSendable(repo, sight, "blob")}
        ${isEverything ? "" : "AND rid IN (SELECT rid FROM unclustered UNION ALL SELECT rid FROM private)"}`,
  );
}

/** Newest first, so that those which no peer can supply do not crowd out the rest. */
export function listPhantoms(repo: Repository, sight: Sight, limit: number): string[] {
  return repo.sql.column(
    `SELECT uuid FROM phantom CROSS JOIN blob USING (rid) WHERE ${sight.allows("rid")} AND ${notShunned(repo, "blob.uuid")}
      ORDER BY phantom.rid DESC LIMIT ?`,
    limit,
  );
}

/** A peer keeps this artifact private, so there is no use in asking for it again. */
export function markPhantomPrivate({ sql }: Repository, rid: number): void {
  if (sql.run("INSERT OR IGNORE INTO private(rid) SELECT rid FROM phantom WHERE rid = ?", rid).changes > 0) {
    sql.run("DELETE FROM unclustered WHERE rid = ?", rid);
  }
}

function sendableQuery(repo: Repository, sight: Sight): string {
  return `
    SELECT blob.rid, blob.uuid AS hash, blob.size, blob.rid IN private AS isPrivate, base.uuid AS base,
           CAST(coalesce(blob.content, '') AS BLOB) AS packed,
           delta.rid IS NOT NULL AND NOT coalesce(${isSendable(repo, sight, "base")}, 0) AS needsExpanding
      FROM blob LEFT JOIN delta ON delta.rid = blob.rid LEFT JOIN blob AS base ON base.rid = delta.srcid
     WHERE ${isSendable(repo, sight, "blob")}`;
}

function isSendable(repo: Repository, sight: Sight, table: string): string {
  return `(${table}.size >= 0 AND ${sight.allows(`${table}.rid`)} AND ${notShunned(repo, `${table}.uuid`)})`;
}
