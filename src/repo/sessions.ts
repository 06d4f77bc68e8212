// Logins as Fossil records them: one token per user, shared by all of that user's browsers.
import { toJulian } from "../format/time.ts";
import type { Repository } from "./repository.ts";

/** The user's token, unless it has expired. */
export function sessionToken({ sql }: Repository, login: string): string | undefined {
  const query = "SELECT CAST(cookie AS TEXT) FROM user WHERE login = ? AND cexpire > ?";
  return sql.value<string>(query, login, toJulian(Date.now())) || undefined;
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
