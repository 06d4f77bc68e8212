// Brief looks into a repository other than the one being served.
import { fromJulian } from "../format/time.ts";
import { Repository } from "./repository.ts";

export interface Overview {
  readonly projectName: string;
  readonly description: string;
  readonly loginGroup: string;
  /** The `repolist-skin` setting: 1 lends the list its skin, and 2 also keeps the repository off the list. */
  readonly listSkin: number;
  /** Of the newest public event. */
  readonly lastActivity?: number;
}

export function withRepository<T>(path: string, look: (repo: Repository) => T): T {
  const repo = Repository.open(path, { cache: false });
  try {
    return look(repo);
  } finally {
    repo.close();
  }
}

export function overviewOf({ sql, config }: Repository): Overview {
  const newest = sql.value<number>("SELECT mtime FROM event WHERE objid NOT IN private ORDER BY mtime DESC LIMIT 1");
  return {
    projectName: config.text("project-name") ?? "",
    description: config.text("project-description") ?? "",
    loginGroup: config.text("login-group-name") ?? "",
    listSkin: config.number("repolist-skin", 0),
    lastActivity: newest === undefined ? undefined : fromJulian(newest),
  };
}

/** Whether a public artifact's hash or a ticket's id starts with these lower-case hex digits. */
export function holdsObject({ sql }: Repository, prefix: string): boolean {
  const found = sql.value(
    `SELECT 1 FROM blob WHERE uuid GLOB ? AND rid NOT IN private
     UNION ALL SELECT 1 FROM tag JOIN tagxref USING (tagid) WHERE tagname GLOB ? AND rid NOT IN private`,
    `${prefix}*`,
    `tkt-${prefix}*`,
  );
  return found !== undefined;
}
