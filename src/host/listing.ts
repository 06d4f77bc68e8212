// What the repository list knows of each file. Opening a thousand databases is slow, so the answers are kept.
import type { Stats } from "node:fs";
import { BoundedMap } from "../format/bounded-map.ts";
import { Corrupt } from "../format/errors.ts";
import { Cache } from "../repo/cache.ts";
import { type Overview, overviewOf, withRepository } from "../repo/overview.ts";
import type { HostSettings } from "./settings.ts";
import { listTree, statOf, type TreeEntry } from "./tree.ts";

export interface Listed extends TreeEntry {
  /** Absent if the file cannot be read as a repository. */
  readonly overview?: Overview;
  /** Why it cannot be. */
  readonly fault?: string;
}

/** The `repolist-skin` value that keeps a repository off the list. */
export const HIDDEN_FROM_LIST = 2;

const OVERVIEWS_KEPT = 20_000;

/** File times tick coarsely: a file written this recently could change again without showing it. */
const SETTLING_MS = 50;

const overviews = new BoundedMap<string, Overview>(OVERVIEWS_KEPT);

/** Every repository in the directory, hidden ones included, by name. */
export function listRepositories(settings: HostSettings, directory: string): Listed[] {
  const cache = new Cache(`${directory}/`, settings.cache);
  try {
    const entries = listTree(directory).map((entry) => ({ entry, key: entry.name.toLowerCase() }));
    return entries.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ entry }) => describe(entry, cache));
  } finally {
    cache.close();
  }
}

function describe(entry: TreeEntry, cache: Cache): Listed {
  const read = (): Overview => withRepository(entry.path, overviewOf);
  try {
    const key = stateOf(entry.path);
    const recall = (known: string): Overview => JSON.parse(cache.remember(known, () => JSON.stringify(read())));
    return { ...entry, overview: key === undefined ? read() : overviews.remember(key, () => recall(key)) };
  } catch (error) {
    return { ...entry, fault: error instanceof Corrupt ? error.message : "The file cannot be read." };
  }
}

/** A key that changes with the file's content, or undefined while it cannot be relied on to. */
function stateOf(path: string): string | undefined {
  const files = [statOf(path), statOf(`${path}-wal`)].filter((file): file is Stats => file !== undefined);
  if (files.some((file) => Math.abs(Date.now() - file.ctimeMs) < SETTLING_MS)) {
    return undefined;
  }
  return `overview ${files.map((file) => `${file.ino} ${file.size} ${file.ctimeMs}`).join(" ")} ${path}`;
}
