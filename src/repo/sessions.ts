// Logins as Fossil records them: one token per user, shared by all of that user's browsers.
import { fromJulian, toJulian } from "../format/time.ts";
import type { Repository } from "./repository.ts";

/** The user's token and when it expires, unless it has. */
export function liveSession({ sql }: Repository, login: string): { token: string; expires: number } | undefined {
  const query =
    "SELECT CAST(cookie AS TEXT) AS token, cexpire FROM user WHERE login = ? AND cexpire > ? AND cookie <> ''";
  const row = sql.get<{ token: string; cexpire: number }>(query, login, toJulian(Date.now()));
  return row && { token: row.token, expires: fromJulian(row.cexpire) };
}

export function saveSession({ sql }: Repository, login: string, token: string, expires: number): void {
  sql.run("UPDATE user SET cookie = ?, cexpire = ? WHERE login = ?", token, toJulian(expires), login);
}

export function clearSession({ sql }: Repository, login: string): void {
  sql.run("UPDATE user SET cookie = NULL, ipaddr = NULL, cexpire = 0 WHERE login = ?", login);
}

export function recordAccess({ sql }: Repository, login: string, address: string, succeeded: boolean): void {
  sql.exec("CREATE TABLE IF NOT EXISTS accesslog(uname TEXT, ipaddr TEXT, success BOOLEAN, mtime TIMESTAMP)");
  const insert = "INSERT INTO accesslog(uname, ipaddr, success, mtime) VALUES (?, ?, ?, ?)";
  sql.run(insert, login, address, Number(succeeded), toJulian(Date.now()));
}
