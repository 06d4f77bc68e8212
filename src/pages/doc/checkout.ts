import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, join, sep } from "node:path";
import { errorCode } from "../../format/errors.ts";
import { isLegalPath } from "../../format/file-path.ts";
import type { Shelf } from "./shelf.ts";

/** The databases of checkouts, repositories and caches, with their journals. */
const DATABASE = /(?:^\.fslckout|^_FOSSIL_|^\.fos|\.e?fossil|\.shale-cache.*)(?:-(?:journal|wal|shm))?$/i;

/** The files of a working copy as they are now. Nothing outside it is reached, even through a symbolic link. */
export function checkoutShelf(checkout: string, repositoryPath: string): Shelf {
  const root = realpathSync(checkout);
  const repository = realpathSync(repositoryPath);

  function locate(path: string): { real: string; stats: Stats } | undefined {
    const real =
      path === "" || isLegalPath(path) ? ifReachable(() => realpathSync.native(join(root, path))) : undefined;
    const isInside = real !== undefined && join(real, sep).startsWith(join(root, sep));
    if (!isInside || DATABASE.test(basename(real)) || real.replace(/-(?:journal|wal|shm)$/, "") === repository) {
      return undefined;
    }
    const stats = ifReachable(() => statSync(real));
    return stats?.isFile() || stats?.isDirectory() ? { real, stats } : undefined;
  }

  return {
    root: "/doc/ckout/",
    read(path) {
      const file = locate(path);
      const bytes = file?.stats.isFile() ? ifReachable(() => readFileSync(file.real)) : undefined;
      return bytes && { bytes, path, version: "ckout", etag: `"${file?.stats.mtimeMs}-${bytes.length}"` };
    },
    list(folder) {
      const found = locate(folder.slice(0, -1));
      const names = (found && ifReachable(() => readdirSync(found.real))) ?? [];
      return names.sort().flatMap((name) => {
        const entry = locate(folder + name);
        return entry === undefined ? [] : entry.stats.isDirectory() ? `${name}/` : name;
      });
    },
  };
}

function ifReachable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (/^(?:ENOENT|ENOTDIR|EACCES|ELOOP|ENAMETOOLONG|ERR_INVALID_ARG_VALUE)$/.test(errorCode(error))) {
      return undefined;
    }
    throw error;
  }
}
