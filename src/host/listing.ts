// What the repository list knows of each file. Opening a thousand databases is slow, so the answers are kept.
import { BoundedMap } from "../format/bounded-map.ts";
import { Corrupt } from "../format/errors.ts";
import { Cache } from "../repo/cache.ts";
import { type Overview, overviewOf, withRepository } from "../repo/overview.ts";
import { closedStamp } from "../repo/stamps.ts";
import type { HostSettings } from "./settings.ts";
import { listTree, type TreeEntry } from "./tree.ts";

export interface Listed extends TreeEntry {
  /** Absent if the file cannot be read as a repository. */
  readonly overview?: Overview;
  /** Why it cannot be. */
  readonly fault?: string;
}

/** The `repolist-skin` value that keeps a repository off the list. */
export const HIDDEN_FROM_LIST = 2;

const OVERVIEWS_KEPT = 20_000;

const overviews = new BoundedMap<string, Overview>(OVERVIEWS_KEPT);

/** Every repository in the directory, hidden ones included, by name. */
export function listRepositories(settings: HostSettings, directory: string): Listed[] {
  const cache = new Cache(`${directory}/`, settings.cache);
  try {
    const entries = listTree(directory).map((entry) => ({ entry, key: entry.name.toLowerCase() }));
    return entries.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ entry }) => describe(settings, entry, cache));
  } finally {
    cache.close();
  }
}

function describe(settings: HostSettings, entry: TreeEntry, cache: Cache): Listed {
  const read = (): Overview => withRepository(entry.path, overviewOf);
  try {
    const stamp = settings.cache === false ? undefined : closedStamp(entry.path);
    const key = stamp && `overview ${stamp} ${entry.path}`;
    const recall = (known: string): Overview => JSON.parse(cache.remember(known, () => JSON.stringify(read())));
    return { ...entry, overview: key === undefined ? read() : overviews.remember(key, () => recall(key)) };
  } catch (error) {
    return { ...entry, fault: error instanceof Corrupt ? error.message : "The file cannot be read." };
  }
}
