// What the admin pages need of the user table, beyond users.ts.
import { toUnixSeconds } from "../format/time.ts";
import type { Repository } from "./repository.ts";

/** By login. Fossil's addresses name a user by this number. */
export function userIds({ sql }: Repository): Map<string, number> {
  const rows = sql.all<{ login: string; uid: number }>("SELECT login, uid FROM user");
  return new Map(rows.map(({ login, uid }) => [login, uid]));
}

export function loginOfId({ sql }: Repository, id: number): string | undefined {
  return sql.value("SELECT login FROM user WHERE uid = ?", id);
}

export function renameUser({ sql }: Repository, from: string, to: string): void {
  sql.run("UPDATE user SET login = ? WHERE login = ?", to, from);
}

export function deleteUser({ sql }: Repository, login: string): void {
  sql.run("DELETE FROM user WHERE login = ?", login);
}

/** Adds a line to Fossil's log of administrators' changes, if the setting `admin-log` asks for one. */
export function recordAdminChange({ sql, config }: Repository, page: string, who: string, what: string): void {
  if (config.flag("admin-log")) {
    sql.exec(
      "CREATE TABLE IF NOT EXISTS admin_log(id INTEGER PRIMARY KEY, time INTEGER, page TEXT, who TEXT, what TEXT)",
    );
    const insert = "INSERT INTO admin_log(time, page, who, what) VALUES (?, ?, ?, ?)";
    sql.run(insert, toUnixSeconds(Date.now()), page, who, what);
  }
}
