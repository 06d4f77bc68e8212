// What a hash can name besides an artifact, and what refers to one.
import { isHashPrefix } from "../format/hash.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";

const SHORTEST_PREFIX = 4;
const FROM_WIKI = 2;

/** The rids of the check-ins, ticket changes, pages and posts that link to a hash, whoever may see them. */
export function mentionsOf({ sql }: Repository, hash: string): number[] {
  // A page's links are recorded under its tag, and are those of its newest version.
  return sql.column(
    `SELECT DISTINCT iif(srctype = ${FROM_WIKI},
                         (SELECT rid FROM tagxref WHERE tagid = backlink.srcid ORDER BY mtime DESC, rid DESC), srcid)
       FROM backlink WHERE target BETWEEN ? AND ? AND target = substr(?, 1, length(target))`,
    hash.slice(0, SHORTEST_PREFIX),
    hash,
    hash,
  );
}

/** The full id of the ticket or technote whose id starts with this. */
export function findSubjectId(
  { sql }: Repository,
  sight: Sight,
  kind: "tkt" | "event",
  prefix: string,
): string | undefined {
  const query = `SELECT tagname FROM tag JOIN tagxref USING (tagid) WHERE tagname GLOB ? AND ${sight.allows("rid")}`;
  const tag = isHashPrefix(prefix) ? sql.value<string>(query, `${kind}-${prefix.toLowerCase()}*`) : undefined;
  return tag?.slice(kind.length + 1);
}
