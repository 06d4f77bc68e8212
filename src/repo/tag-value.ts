import type { Sql } from "./sql.ts";

/** The value of a tag that is in force on an artifact. */
export function tagValue(sql: Sql, rid: number, name: string): string | undefined {
  return sql.value(
    "SELECT value FROM tagxref JOIN tag USING (tagid) WHERE rid = ? AND tagname = ? AND tagtype > 0",
    rid,
    name,
  );
}
