import type { Artifact, WikiArtifact } from "../../format/artifact.ts";
import { toJulian } from "../../format/time.ts";
import type { BlobRef } from "../blobs.ts";
import type { Repository } from "../repository.ts";

/** Writes the derived rows for one stored artifact. */
export function indexArtifact(repo: Repository, blob: BlobRef, artifact: Artifact): void {
  if (artifact.kind !== "wiki") {
    throw new Error(`There is no indexer for the kind "${artifact.kind}".`);
  }
  indexWiki(repo, blob, artifact);
}

function indexWiki({ sql }: Repository, { rid }: BlobRef, page: WikiArtifact): void {
  const date = toJulian(page.date);
  const tag = `wiki-${page.name}`;
  const length = Buffer.byteLength(page.text.replace(/^[ \t-\r]+/, ""));
  page.parents.forEach((parent, index) => {
    const link = "INSERT OR IGNORE INTO plink(pid, cid, isprim, mtime) SELECT rid, ?, ?, ? FROM blob WHERE uuid = ?";
    sql.run(link, rid, index === 0 ? 1 : 0, date, parent);
  });
  sql.run("INSERT OR IGNORE INTO tag(tagname) VALUES (?)", tag);
  sql.run(
    "REPLACE INTO tagxref SELECT tagid, 1, ?, ?, ?, ?, ? FROM tag WHERE tagname = ?",
    rid,
    rid,
    length,
    date,
    rid,
    tag,
  );
  const prefix = length === 0 ? "-" : page.parents.length === 0 ? "+" : ":";
  const event = "REPLACE INTO event(type, mtime, objid, user, comment) VALUES ('w', ?, ?, ?, ?)";
  sql.run(event, date, rid, page.user, prefix + page.name);
}
