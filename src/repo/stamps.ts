// A stamp is a text that changes whenever a file does, found without reading the file through. It is undefined while
// it cannot be relied on, and then nothing should be cached.
import {
  closeSync,
  existsSync,
  fstatSync,
  lstatSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";

/** A file written within one tick of the file system's clock could be written again without showing it. */
const TICK_MS = 20;
const WHOLE_SECONDS_TICK_MS = 2000;

/** SQLite's file header up to its change counter, and the header of the index of its write-ahead log. */
const HEADER_BYTES = 28;
const LOG_INDEX_HEADER_BYTES = 48;
const WRITE_VERSION_OFFSET = 18;
const WRITE_AHEAD_VERSION = 2;

const MAX_FOLDER_DEPTH = 4;

/** Which file this is and when it last changed. Unlike a stamp, it can miss a second change within one tick. */
export function describeFile({ dev, ino, size, ctimeMs }: Stats): string {
  return `${dev}:${ino}:${size}:${ctimeMs}`;
}

export function fileStamp(path: string): string | undefined {
  try {
    const file = statSync(path, { throwIfNoEntry: false });
    return file === undefined ? "missing" : stampOf(file);
  } catch {
    return undefined;
  }
}

/** Covers a folder's files and those of its subfolders, but for dot files and installed packages. */
export function folderStamp(folder: string, depth = MAX_FOLDER_DEPTH): string | undefined {
  try {
    const names = readdirSync(folder).filter((name) => !name.startsWith("."));
    const stamps = names.map((name) => {
      const file = statSync(`${folder}/${name}`, { throwIfNoEntry: false });
      const isEntered = file?.isDirectory() && name !== "node_modules" && depth > 0;
      return isEntered ? folderStamp(`${folder}/${name}`, depth - 1) : file === undefined ? "missing" : stampOf(file);
    });
    return joinStamps([fileStamp(folder), ...stamps]);
  } catch {
    return undefined;
  }
}

/**
 * Changes with every commit, by any program. Closing a file drops all of a process's locks on it, so this is not for
 * a process that has the repository open.
 */
export function repositoryStamp(path: string): string | undefined {
  try {
    return withFile(path, (descriptor) => {
      const header = readStart(descriptor, HEADER_BYTES);
      // The log is looked at first: by the time that it is emptied, its content has changed the main file.
      const log = header[WRITE_VERSION_OFFSET] === WRITE_AHEAD_VERSION ? logStamp(realpathSync.native(path)) : "";
      return joinStamps([stampOf(fstatSync(descriptor)), header.toString("hex", WRITE_VERSION_OFFSET), log]);
    });
  } catch {
    return undefined;
  }
}

/** The stamp of a repository that has no write-ahead log in use. It opens nothing, so any process may ask. */
export function closedStamp(path: string): string | undefined {
  try {
    if (existsSync(`${path}-wal`)) {
      return undefined;
    }
    const file = lstatSync(path);
    return file.isSymbolicLink() ? closedStamp(realpathSync.native(path)) : stampOf(file);
  } catch {
    return "unreadable";
  }
}

export function joinStamps(stamps: readonly (string | undefined)[]): string | undefined {
  return stamps.includes(undefined) ? undefined : stamps.join(" ");
}

function stampOf(file: Stats): string | undefined {
  const tick = file.ctimeMs % 1000 === 0 ? WHOLE_SECONDS_TICK_MS : TICK_MS;
  return Math.abs(Date.now() - file.ctimeMs) < tick ? undefined : describeFile(file);
}

/** A commit reaches the log some time before readers can see it. The index says when they can. */
function logStamp(path: string): string {
  const log = statSync(`${path}-wal`, { throwIfNoEntry: false });
  if (log === undefined || log.size === 0) {
    return "";
  }
  const index = withFile(`${path}-shm`, (descriptor) => readStart(descriptor, LOG_INDEX_HEADER_BYTES));
  return `${log.size}:${log.mtimeMs}:${index.toString("hex")}`;
}

function withFile<T>(path: string, use: (descriptor: number) => T): T {
  const descriptor = openSync(path, "r");
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function readStart(descriptor: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, 0));
}
