// Where a repository's disposable files are, and how to open one safely.
import { closeSync, constants, fstatSync, mkdirSync, openSync, type Stats, unlinkSync } from "node:fs";
import { basename, dirname } from "node:path";
import { checksum } from "../format/checksum.ts";
import { errorCode } from "../format/errors.ts";

/** A folder, `false` for no cache, or undefined for files beside the repository. */
export type CacheLocation = string | false | undefined;

const SUFFIX = ".shale-cache";

const OPEN_FLAGS = constants.O_RDWR | constants.O_CREAT | constants.O_NOFOLLOW | constants.O_NONBLOCK;

export function cachePath(repositoryPath: string, folder: string | undefined): string {
  const path = repositoryPath + SUFFIX;
  if (folder === undefined) {
    return path;
  }
  const mark = [1, 2].map((seed) => checksum(path, seed).toString(16).padStart(8, "0")).join("");
  return `${folder}/${mark}-${basename(path)}`;
}

/**
 * Opens or makes a file that only this user can read or have written. What it holds will be served as the site's own
 * HTML, so a link, or a file of anyone else's, is replaced and never used. Throws if that is not possible.
 */
export function openPrivateFile(path: string): { descriptor: number; file: Stats } {
  try {
    return openIfPrivate(path);
  } catch (error) {
    if (errorCode(error) === "ENOENT") {
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    } else {
      unlinkSync(path);
    }
    return openIfPrivate(path);
  }
}

export function isPrivateFile(file: Stats): boolean {
  return file.isFile() && file.nlink === 1 && file.uid === process.geteuid?.() && (file.mode & 0o077) === 0;
}

function openIfPrivate(path: string): { descriptor: number; file: Stats } {
  const descriptor = openSync(path, OPEN_FLAGS, 0o600);
  const file = fstatSync(descriptor);
  if (!isPrivateFile(file)) {
    closeSync(descriptor);
    throw Object.assign(new Error(`${path} is not private to this user`), { code: "EPERM" });
  }
  return { descriptor, file };
}
