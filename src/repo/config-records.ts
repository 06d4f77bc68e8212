// The rows that `fossil configuration` moves between repositories.
import type { Repository } from "./repository.ts";
import type { SqlValue } from "./sql.ts";

const KINDS = {
  "/config": { table: "config", key: "name", columns: ["value"] },
  "/user": { table: "user", key: "login", columns: ["pw", "cap", "info", "photo", "jx"] },
  "/reportfmt": { table: "reportfmt", key: "title", columns: ["owner", "cols", "sqlcode", "jx"] },
  "/shun": { table: "shun", key: "uuid", columns: ["scom"] },
  "/concealed": { table: "concealed", key: "hash", columns: ["content"] },
  "/subscriber": {
    table: "subscriber",
    key: "semail",
    columns: ["suname", "sdigest", "sdonotcall", "ssub", "sctime", "smip"],
  },
};

export type ConfigKind = keyof typeof KINDS;

export interface ConfigRecord {
  readonly mtime: number;
  readonly key: string;
  readonly values: ReadonlyMap<string, SqlValue>;
}

export function isConfigKind(kind: string): kind is ConfigKind {
  return Object.hasOwn(KINDS, kind);
}

/** Each chosen row as Fossil writes it: its time, its key, and then names and values, the values as SQL literals. */
export function listRecords(repo: Repository, kind: ConfigKind, isChosen: (key: string) => boolean): string[] {
  const { table, key } = KINDS[kind];
  const pairs = presentColumns(repo, kind).map((name) => ` || ' ${name} ' || quote(${name})`);
  if (pairs.length === 0) {
    return [];
  }
  const record = `SELECT coalesce(mtime, 0) || ' ' || quote(${key})${pairs.join("")} FROM ${table} WHERE ${key} = ?`;
  const keys = repo.sql.column<string>(`SELECT ${key} FROM ${table} WHERE typeof(${key}) = 'text'`);
  return keys.filter(isChosen).flatMap((chosen) => repo.sql.value<string>(record, chosen) ?? []);
}

/** Stores a record unless the row here is as new. Returns whether it did. */
export function saveRecord(repo: Repository, kind: ConfigKind, record: ConfigRecord): boolean {
  const { table, key } = KINDS[kind];
  const names = presentColumns(repo, kind).filter((name) => record.values.has(name));
  if (names.length === 0) {
    return false;
  }
  const { changes } = repo.sql.run(
    `INSERT INTO ${table}(${key}, mtime, ${names}) VALUES (?, ?, ${names.map(() => "?")})
       ON CONFLICT (${key}) DO UPDATE SET mtime = excluded.mtime, ${names.map((name) => `${name} = excluded.${name}`)}
       WHERE coalesce(mtime, -1) < excluded.mtime`,
    record.key,
    record.mtime,
    ...names.map((name) => record.values.get(name)),
  );
  return changes > 0;
}

function presentColumns({ sql }: Repository, kind: ConfigKind): string[] {
  const present = sql.columnsOf(KINDS[kind].table);
  return KINDS[kind].columns.filter((name) => present.includes(name));
}
