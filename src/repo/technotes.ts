// Technotes: wiki texts that stand at a moment of the timeline.
import type { TechnoteArtifact } from "../format/artifact.ts";
import { BadInput, NotFound } from "../format/errors.ts";
import { isHashPrefix } from "../format/hash.ts";
import { fromJulian } from "../format/time.ts";
import type { BlobRef } from "./blobs.ts";
import type { Wiki } from "./wiki-versions.ts";

export interface TechnoteVersion extends BlobRef {
  readonly date: number;
}

export type Technote = TechnoteArtifact & BlobRef;

/** The full id of a technote, from the start of its id or of the hash of one of its versions. */
export function requireTechnoteId({ repo, sight }: Wiki, prefix: string): string {
  const start = prefix.toLowerCase();
  const query = `SELECT DISTINCT substr(tagname, 7) FROM tag JOIN tagxref USING (tagid) WHERE ${sight.allows("rid")}`;
  const byId = `${query} AND tagname >= 'event-' || ? AND tagname < 'event-' || ? || 'g'`;
  const byHash = `${query} AND +tagname GLOB 'event-*' AND rid IN (SELECT rid FROM blob WHERE uuid >= ? AND uuid < ? || 'g')`;
  const ids = isHashPrefix(start) ? repo.sql.column<string>(`${byId} UNION ${byHash}`, start, start, start, start) : [];
  if (ids.length > 1) {
    throw new BadInput(`More than one technote has an id that starts with ${prefix}.`);
  }
  if (ids[0] === undefined) {
    throw new NotFound(`There is no technote "${prefix}".`);
  }
  return ids[0];
}

/** Newest first. */
export function technoteVersions({ repo, sight }: Wiki, id: string): TechnoteVersion[] {
  const rows = repo.sql.all<BlobRef & { mtime: number }>(
    `SELECT rid, uuid AS hash, mtime FROM tag CROSS JOIN tagxref USING (tagid) CROSS JOIN blob USING (rid)
      WHERE tagname = 'event-' || ? AND ${sight.allows("rid")} ORDER BY mtime DESC, rid DESC`,
    id,
  );
  return rows.map(({ rid, hash, mtime }) => ({ rid, hash, date: fromJulian(mtime) }));
}

export function readTechnote({ repo }: Wiki, { rid, hash }: BlobRef): Technote {
  return { ...repo.blobs.artifact(rid, "technote"), rid, hash };
}
