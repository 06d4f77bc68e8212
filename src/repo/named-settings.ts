import type { Repository } from "./repository.ts";

/** Those of the settings that are stored, by name: one query, for what every page asks. */
export function namedSettings({ sql }: Repository, names: readonly string[]): Map<string, string> {
  const rows = sql.all<{ name: string; value: string }>(
    `SELECT name, CAST(value AS TEXT) AS value FROM config WHERE value NOT NULL AND name IN (${names.map(() => "?")})`,
    ...names,
  );
  return new Map(rows.map(({ name, value }) => [name, value]));
}
