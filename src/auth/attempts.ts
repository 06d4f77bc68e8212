import { BoundedMap } from "../format/bounded-map.ts";
import { TooMany } from "../format/errors.ts";
import { FAILED_LOGIN_WINDOW_MINUTES, MAX_FAILED_LOGINS, MAX_FAILED_LOGINS_PER_NAME } from "../format/limits.ts";
import type { Repository } from "../repo/repository.ts";

interface FailedLogin {
  readonly login: string;
  readonly time: number;
}

const WINDOW_MS = FAILED_LOGIN_WINDOW_MINUTES * 60_000;
const ADDRESSES_REMEMBERED = 2000;
const NAME_LENGTH_KEPT = 64;

const TABLE = `CREATE TABLE IF NOT EXISTS failed_login(address TEXT, login TEXT, time INTEGER);
  CREATE INDEX IF NOT EXISTS failed_login_address ON failed_login(address, time)`;

/** The cache shares the count between processes. This copy holds the limit when there is no cache to write. */
const remembered = new BoundedMap<string, FailedLogin[]>(ADDRESSES_REMEMBERED);

/** Checks a password, unless this address has had too many wrong ones lately. */
export function limitingFailures(repo: Repository, address: string, name: string, check: () => boolean): boolean {
  const now = Date.now();
  const login = name.slice(0, NAME_LENGTH_KEPT);
  const key = `${repo.path}\0${address}`;
  const own = (remembered.get(key) ?? []).filter(({ time }) => time > now - WINDOW_MS);
  const shared = repo.cache.attempt((sql) => {
    const query = "SELECT login, time FROM failed_login WHERE address = ? AND time > ?";
    return sql.hasTable("failed_login") ? sql.all<FailedLogin>(query, address, now - WINDOW_MS) : [];
  });
  if (isExhausted(own, login) || isExhausted(shared ?? [], login)) {
    throw new TooMany(`Too many logins have failed. Try again in ${FAILED_LOGIN_WINDOW_MINUTES} minutes.`);
  }
  if (check()) {
    return true;
  }
  remembered.set(key, [...own, { login, time: now }]);
  repo.cache.attempt((sql) => {
    sql.exec(TABLE);
    sql.run("DELETE FROM failed_login WHERE time <= ?", now - WINDOW_MS);
    sql.run("INSERT INTO failed_login VALUES (?, ?, ?)", address, login, now);
  });
  return false;
}

function isExhausted(failures: readonly FailedLogin[], login: string): boolean {
  const forName = failures.filter((failure) => failure.login === login);
  return failures.length >= MAX_FAILED_LOGINS || forName.length >= MAX_FAILED_LOGINS_PER_NAME;
}
