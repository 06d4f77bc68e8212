// Fossil's advisory locks, which warn a committer that someone else is about to commit on the same check-in.
import { isHash } from "../format/hash.ts";
import { toUnixSeconds } from "../format/time.ts";
import type { Repository } from "./repository.ts";

const PREFIX = "ci-lock-";
const DEFAULT_TIMEOUT_SECONDS = 60;

const IS_LOCK = `name GLOB '${PREFIX}*'`;
const field = (name: string): string => `iif(json_valid(value), json_extract(value, '$.${name}'), NULL)`;

/** Takes the lock, or returns who holds it. A lock lapses with time, or when its check-in is no longer a leaf. */
export function takeCommitLock(
  repo: Repository,
  checkin: string,
  { login, client }: { login: string; client: string },
): { login: string; since: number } | undefined {
  const { sql, config } = repo;
  if (!isHash(checkin)) {
    return undefined;
  }
  return repo.transaction(() => {
    sql.run(
      `DELETE FROM config WHERE ${IS_LOCK} AND (mtime <= ? OR NOT EXISTS
         (SELECT 1 FROM blob JOIN leaf USING (rid) WHERE uuid = substr(name, ${PREFIX.length + 1})))`,
      toUnixSeconds(Date.now()) - config.number("lock-timeout", DEFAULT_TIMEOUT_SECONDS),
    );
    const holder = sql.get<{ login: string; since: number }>(
      `SELECT coalesce(${field("login")}, 'nobody') AS login, mtime AS since FROM config
        WHERE name = ? AND ${field("clientid")} <> ?`,
      PREFIX + checkin,
      client,
    );
    if (holder === undefined) {
      config.set(PREFIX + checkin, JSON.stringify({ login, clientid: client }));
    }
    return holder;
  });
}

export function releaseCommitLocks(repo: Repository, client: string): void {
  repo.transaction(() => repo.sql.run(`DELETE FROM config WHERE ${IS_LOCK} AND ${field("clientid")} = ?`, client));
}
