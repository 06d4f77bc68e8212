import type { Artifact } from "../format/artifact.ts";
import { NotFound } from "../format/errors.ts";
import { shortHash } from "../format/hash.ts";
import type { BlobRef } from "./blobs.ts";
import { markLatestAttachment } from "./index/attachment.ts";
import { BacklinkSource } from "./index/backlinks.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";
import type { Writer } from "./write.ts";

export interface HeldArtifact extends BlobRef {
  /** Its event type, which tells who moderates it: `w`, `e`, `t` or `f`. */
  readonly type: string;
  readonly artifact: Artifact;
}

/** The rows that belong to one artifact, by table and column. */
const OWN_ROWS = {
  modreq: "objid",
  event: "objid",
  tagxref: "rid",
  plink: "cid",
  attachment: "attachid",
  forumpost: "fpid",
};

/** The artifacts that wait for a moderator, oldest first. */
export function listHeld({ sql, blobs }: Repository, sight: Sight): HeldArtifact[] {
  if (!sql.hasTable("modreq")) {
    return [];
  }
  // Only an earlier version of a technote has no event.
  const held = sql.all<BlobRef & { type: string }>(
    `SELECT rid, uuid AS hash, coalesce(type, 'e') AS type FROM modreq JOIN blob ON rid = modreq.objid
       LEFT JOIN event USING (objid) WHERE size >= 0 AND ${sight.allows("rid")} ORDER BY rid`,
  );
  return held.flatMap((row) => {
    const artifact = blobs.structure(row.rid);
    return artifact === undefined ? [] : [{ ...row, artifact }];
  });
}

export function isHeld({ sql }: Repository, rid: number): boolean {
  return sql.hasTable("modreq") && sql.value("SELECT 1 FROM modreq WHERE objid = ?", rid) !== undefined;
}

/** The event type of a held artifact, which tells who moderates it; undefined if it is not held. */
export function heldType(repo: Repository, rid: number): string | undefined {
  return isHeld(repo, rid) ? (repo.sql.value<string>("SELECT type FROM event WHERE objid = ?", rid) ?? "e") : undefined;
}

/** Makes a held artifact public, with its file if it is an attachment. */
export function approve(writer: Writer, hash: string): Artifact {
  const { rid, file, artifact } = requireHeld(writer.repo, hash);
  if (file !== undefined && writer.store.makePublic(file)) {
    writer.store.markUnsent(file);
  }
  writer.intake.publish({ rid, hash });
  writer.store.markUnsent(rid);
  writer.repo.sql.run("DELETE FROM modreq WHERE objid = ?", rid);
  writer.indexer.finish();
  return artifact;
}

/** Deletes a held artifact and all that was derived from it. */
export function reject(writer: Writer, hash: string): Artifact {
  const { repo, indexer, store } = writer;
  const { sql } = repo;
  const { rid, file, artifact } = requireHeld(repo, hash);
  const referred = sql.column<number>("SELECT pid FROM plink WHERE cid = ?", rid);
  if (artifact.kind === "forum") {
    referred.push(...[artifact.root, artifact.replyTo].flatMap((other) => (other ? store.reserve(other) : [])));
  }
  if (sql.hasTable("pending_alert")) {
    sql.run("DELETE FROM pending_alert WHERE substr(eventid, 2) = ?", String(rid));
  }
  for (const [table, column] of Object.entries(OWN_ROWS).filter(([table]) => sql.hasTable(table))) {
    sql.run(`DELETE FROM ${table} WHERE ${column} = ?`, rid);
  }
  sql.run("DELETE FROM backlink WHERE srcid = ? AND srctype <> ?", rid, BacklinkSource.wiki);
  if (artifact.kind === "attachment") {
    markLatestAttachment(indexer.rows, artifact);
  }
  indexer.refresh(rid, artifact);
  indexer.finish();
  sql.run("DELETE FROM tag WHERE tagname = ? AND tagid NOT IN (SELECT tagid FROM tagxref)", ownTag(artifact));

  erase(writer, rid);
  if (file !== undefined && store.isPrivate(file) && !isReferredTo(repo, file)) {
    erase(writer, file);
  }
  for (const other of new Set(referred)) {
    if (repo.blobs.find(other)?.size === -1 && store.isPrivate(other)) {
      erase(writer, other);
    }
  }
  return artifact;
}

function requireHeld(repo: Repository, hash: string): { rid: number; file: number | undefined; artifact: Artifact } {
  const rid = repo.blobs.find(hash)?.rid;
  const artifact = rid !== undefined && isHeld(repo, rid) ? repo.blobs.structure(rid) : undefined;
  if (rid === undefined || artifact === undefined) {
    throw new NotFound(`Artifact ${shortHash(hash)} is not waiting for a moderator.`);
  }
  const file = repo.sql.value<number>("SELECT nullif(attachRid, 0) FROM modreq WHERE objid = ?", rid);
  return { rid, file, artifact };
}

function ownTag(artifact: Artifact): string | undefined {
  if (artifact.kind === "wiki") {
    return `wiki-${artifact.name}`;
  }
  if (artifact.kind === "ticket" || artifact.kind === "technote") {
    return `${artifact.kind === "ticket" ? "tkt" : "event"}-${artifact.id}`;
  }
  return undefined;
}

/** A blob that other artifacts name stays as a phantom. */
function erase({ repo, store }: Writer, rid: number): void {
  for (const dependent of store.dependents(rid)) {
    store.keepWhole(dependent);
  }
  store.empty(rid);
  if (!isReferredTo(repo, rid)) {
    for (const table of ["blob", "phantom", "private", "unclustered", "unsent"]) {
      repo.sql.run(`DELETE FROM ${table} WHERE rid = ?`, rid);
    }
  }
}

function isReferredTo({ sql }: Repository, rid: number): boolean {
  const uses = [
    "plink WHERE pid = ?",
    "mlink WHERE fid = ?",
    "attachment WHERE src = (SELECT uuid FROM blob WHERE rid = ?)",
    ...(sql.hasTable("forumpost") ? ["forumpost WHERE ? IN (froot, firt)"] : []),
  ];
  return uses.some((use) => sql.value(`SELECT 1 FROM ${use}`, rid) !== undefined);
}
