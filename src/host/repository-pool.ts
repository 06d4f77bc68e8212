// Opening a repository and preparing its statements costs more than most pages, so a few are kept open.
import { BoundedMap } from "../format/bounded-map.ts";
import type { CacheLocation } from "../repo/cache.ts";
import { Repository } from "../repo/repository.ts";
import { describeFile } from "../repo/stamps.ts";
import { statOf } from "../web/files.ts";

export const REPOSITORIES_KEPT = 16;

/** One use of an open repository. */
export interface Lease {
  readonly repo: Repository;
  release(): void;
  /** Rolls back whatever is unfinished, and sees that no later request gets this connection. */
  abandon(): void;
}

interface Entry {
  readonly repo: Repository;
  readonly file: string;
  /** The leases, and the pool itself. The last to let go closes the repository. */
  holders: number;
}

const pool = new BoundedMap<string, Entry>(REPOSITORIES_KEPT, () => 1, letGo);

// Closing moves a write-ahead log's content into the repository, so that a copy of that one file is whole.
process.once("exit", () => pool.clear());

/** A file that has changed is opened anew: SQLite would notice a write, but not another file copied over this one. */
export function borrowRepository(path: string, cache: CacheLocation): Lease {
  const key = `${cache}\0${path}`;
  const found = statOf(path);
  const file = found === undefined ? "" : describeFile(found);
  if (pool.get(key)?.file !== file) {
    pool.delete(key);
  }
  const entry = pool.remember(key, () => ({ repo: Repository.open(path, { cache }), file, holders: 1 }));
  entry.repo.refresh();
  entry.holders++;
  return {
    repo: entry.repo,
    release() {
      entry.repo.recover();
      letGo(entry);
    },
    abandon() {
      entry.repo.recover();
      pool.delete(key);
    },
  };
}

function letGo(entry: Entry): void {
  entry.holders--;
  if (entry.holders === 0) {
    entry.repo.close();
  }
}
