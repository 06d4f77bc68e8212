import { toUnixSeconds } from "../format/time.ts";
import type { Repository } from "./repository.ts";

export interface User {
  readonly login: string;
  /** The `pw` column: a hash of the password, or in old files the password itself. It is enough to sync with. */
  readonly secret: string;
  readonly capabilities: string;
  /** Contact details. */
  readonly info: string;
}

const USER = `SELECT login, CAST(coalesce(pw, '') AS TEXT) AS secret, CAST(coalesce(cap, '') AS TEXT) AS capabilities,
  CAST(coalesce(info, '') AS TEXT) AS info FROM user`;

export function findUser({ sql }: Repository, login: string): User | undefined {
  return sql.recall(`user ${login}`, () => sql.get<User>(`${USER} WHERE login = ?`, login));
}

export function listUsers({ sql }: Repository): User[] {
  return sql.all(`${USER} ORDER BY uid`);
}

/** Adds the user, or changes the one with that login. */
export function saveUser({ sql }: Repository, user: User): void {
  sql.run(
    `INSERT INTO user(login, pw, cap, info, mtime) VALUES (?, ?, ?, ?, ?)
       ON CONFLICT (login) DO UPDATE SET pw = excluded.pw, cap = excluded.cap, info = excluded.info, mtime = excluded.mtime`,
    user.login,
    user.secret,
    user.capabilities,
    user.info,
    toUnixSeconds(Date.now()),
  );
}
