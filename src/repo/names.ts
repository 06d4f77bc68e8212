import { NotFound } from "../format/errors.ts";
import { isHashPrefix } from "../format/hash.ts";
import { fromJulian } from "../format/time.ts";
import type { BlobRef } from "./blobs.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";

export interface CheckinRef extends BlobRef {
  readonly date: number;
}

/** The check-in that a name means: a hash prefix, a branch or tag, or `tip`. */
export function findCheckin({ sql }: Repository, sight: Sight, name: string): CheckinRef | undefined {
  const newest = (condition: string, ...values: string[]): CheckinRef | undefined => {
    const row = sql.get<BlobRef & { mtime: number }>(
      `SELECT rid, uuid AS hash, mtime FROM event JOIN blob ON rid = objid
        WHERE type = 'ci' AND ${sight.allows("objid")} AND ${condition} ORDER BY mtime DESC LIMIT 1`,
      ...values,
    );
    return row && { rid: row.rid, hash: row.hash, date: fromJulian(row.mtime) };
  };
  if (name === "tip") {
    return newest("true");
  }
  const tagged = "rid IN (SELECT rid FROM tagxref JOIN tag USING (tagid) WHERE tagname = ? AND tagtype > 0)";
  const byHash = isHashPrefix(name) ? newest("uuid GLOB ?", `${name.toLowerCase()}*`) : undefined;
  return byHash ?? newest(tagged, `sym-${name}`);
}

export function requireCheckin(repo: Repository, sight: Sight, name: string): CheckinRef {
  const checkin = findCheckin(repo, sight, name);
  if (checkin === undefined) {
    throw new NotFound(`There is no check-in, branch or tag named "${name}".`);
  }
  return checkin;
}

/** An artifact of any kind, by a prefix of its hash or by any name of a check-in. */
export function findArtifact(repo: Repository, sight: Sight, name: string): BlobRef | undefined {
  const query = `SELECT rid, uuid AS hash FROM blob WHERE uuid GLOB ? AND ${sight.allows("rid")}`;
  const byHash = isHashPrefix(name) ? repo.sql.get<BlobRef>(query, `${name.toLowerCase()}*`) : undefined;
  return byHash ?? findCheckin(repo, sight, name);
}
