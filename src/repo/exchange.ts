// What a sync needs to know of the stored artifacts: which to offer and ask for.
import type { BlobInfo } from "./blobs.ts";
import { notShunned } from "./hash-policy.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";

export interface Stored extends BlobInfo {
  readonly isPrivate: 0 | 1;
}

export function findStored({ sql }: Repository, hash: string): Stored | undefined {
  return sql.get("SELECT rid, uuid AS hash, size, rid IN private AS isPrivate FROM blob WHERE uuid = ?", hash);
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

/** An SQL condition on a row of `blob`: its content is here, and may go to this peer. */
export function isSendable(repo: Repository, sight: Sight, table: string): string {
  return `(${table}.size >= 0 AND ${sight.allows(`${table}.rid`)} AND ${notShunned(repo, `${table}.uuid`)})`;
}
