// What has changed in the wiki since some earlier moment, for the indexes that are kept in the cache.
import type { Repository } from "./repository.ts";
import { IS_PAGE_TAG, RENAME_TAG } from "./wiki-versions.ts";

/**
 * A moment, as the last public row of `tagxref`, to which every new version adds one. A rebuild or another file may
 * number the rows differently, so the mark also says what stood in the row.
 */
export interface Mark {
  readonly row: number;
  readonly content: string;
}

const MARK =
  "SELECT tagxref.rowid AS row, tagid || ' ' || rid || ' ' || uuid AS content FROM tagxref CROSS JOIN blob USING (rid)";

export function currentMark({ sql }: Repository): Mark {
  return sql.get(`${MARK} WHERE rid NOT IN private ORDER BY tagxref.rowid DESC LIMIT 1`) ?? { row: 0, content: "" };
}

export function isMarkValid({ sql }: Repository, mark: Mark): boolean {
  return sql.get<Mark>(`${MARK} WHERE tagxref.rowid = ?`, mark.row)?.content === mark.content;
}

/** The names that have gained a version since the mark, and the names that renames since then led to. */
export function namesChangedSince({ sql }: Repository, mark: Mark): string[] {
  return sql.column(
    `WITH added AS (SELECT rid FROM tagxref WHERE rowid > ?)
     SELECT DISTINCT iif(tagname = '${RENAME_TAG}', value, substr(tagname, 6))
       FROM added CROSS JOIN tagxref USING (rid) CROSS JOIN tag USING (tagid)
      WHERE (${IS_PAGE_TAG}) OR (tagname = '${RENAME_TAG}' AND value NOT NULL)`,
    mark.row,
  );
}

/** The names that have a private or held version, which can become public without adding a row. */
export function namesWithHiddenVersions({ sql }: Repository): string[] {
  return sql.column(
    `SELECT DISTINCT substr(tagname, 6) FROM private CROSS JOIN tagxref USING (rid) CROSS JOIN tag USING (tagid)
      WHERE ${IS_PAGE_TAG}`,
  );
}
