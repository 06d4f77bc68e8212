// A `directory:` of repositories: which file a path selects, and which files there are.
import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { checksum } from "../format/checksum.ts";
import { closedStamp, joinStamps, repositoryStamp } from "../repo/stamps.ts";
import { isServable, statOf } from "../web/files.ts";
import type { Request } from "../web/request.ts";
import { encodePath } from "../web/urls.ts";

const REPOSITORY_SUFFIX = ".fossil";

/** Fossil passes over smaller files, such as the placeholders that some hosts leave. */
const SMALLEST_REPOSITORY_BYTES = 1024;

export interface TreeEntry {
  /** The path in the tree and in URLs, without the suffix: `team/site`. */
  readonly name: string;
  readonly path: string;
  /** The repository whose name takes the place of one of this one's folders. */
  readonly shadowedBy?: string;
}

/** The repository that the start of the path names, and the request as that repository sees it. */
export function selectRepository(directory: string, request: Request): { path: string; request: Request } | undefined {
  let prefix = "";
  for (const segment of request.path.split("/").slice(1)) {
    if (!isServable(segment)) {
      break;
    }
    prefix += `/${segment}`;
    const path = directory + prefix + REPOSITORY_SUFFIX;
    const file = statOf(path);
    if (file?.isFile() && file.size >= SMALLEST_REPOSITORY_BYTES) {
      return { path, request: descend(request, prefix, request.path.slice(prefix.length)) };
    }
    if (!statOf(directory + prefix)?.isDirectory()) {
      break;
    }
  }
  return undefined;
}

/** A request for a path of the repository that is mounted at `prefix`. */
export function descend(request: Request, prefix: string, path: string): Request {
  return { ...request, mount: request.mount + encodePath(prefix), path };
}

/** Every `.fossil` file at any depth. A folder that cannot be read is passed over, and a cycle of links is cut. */
export function listTree(directory: string): TreeEntry[] {
  const walk = (prefix: string, ancestors: readonly string[], shadowedBy?: string): TreeEntry[] => {
    const { real, entries } = readFolder(`${directory}/${prefix}`, ancestors);
    const files = entries
      .filter(({ name, isFolder }) => !isFolder && name.endsWith(REPOSITORY_SUFFIX))
      .map(({ name }) => ({
        name: prefix + name.slice(0, -REPOSITORY_SUFFIX.length),
        path: `${directory}/${prefix}${name}`,
        shadowedBy,
      }));
    // Letter case is ignored, as some file systems do, so that a tree lists the same wherever it is copied.
    const byFoldedName = new Map(files.map((file) => [file.name.toLowerCase(), file]));
    const below = entries
      .filter(({ isFolder }) => isFolder)
      .flatMap(({ name }) => {
        const rival = byFoldedName.get((prefix + name).toLowerCase());
        const shadows = rival !== undefined && (statOf(rival.path)?.size ?? 0) >= SMALLEST_REPOSITORY_BYTES;
        return walk(`${prefix}${name}/`, [...ancestors, real], shadowedBy ?? (shadows ? rival.name : undefined));
      });
    return [...files, ...below];
  };
  return walk("", []);
}

/** Changes when a repository is added, removed or written to. Like `repositoryStamp`, it is not for workers. */
export function treeStamp(directory: string): string | undefined {
  const files = listTree(directory);
  const stamps = joinStamps(files.flatMap(({ name, path }) => [name, closedStamp(path) ?? repositoryStamp(path)]));
  return stamps && `${checksum(stamps, 1)}:${checksum(stamps, 2)}`;
}

function readFolder(folder: string, ancestors: readonly string[]): { real: string; entries: FolderEntry[] } {
  const isFolder = (entry: Dirent): boolean =>
    entry.isSymbolicLink() ? statOf(folder + entry.name)?.isDirectory() === true : entry.isDirectory();
  try {
    const real = realpathSync.native(folder);
    const found = ancestors.includes(real) ? [] : readdirSync(folder, { withFileTypes: true });
    const isOfUse = (entry: Dirent): boolean => !entry.isFile() || entry.name.endsWith(REPOSITORY_SUFFIX);
    const servable = found.filter((entry) => isOfUse(entry) && isServable(entry.name));
    return { real, entries: servable.map((entry) => ({ name: entry.name, isFolder: isFolder(entry) })) };
  } catch {
    return { real: folder, entries: [] };
  }
}

interface FolderEntry {
  readonly name: string;
  readonly isFolder: boolean;
}
