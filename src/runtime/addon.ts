import { closeSync, constants, mkdtempSync, openSync, rmSync, writeFileSync } from "node:fs";
import { embedded } from "./embedded.ts";

export const ADDON_ASSET = "better_sqlite3.node";

/** Linux's flag for a file that never has a name. */
const O_TMPFILE = 0o20000000 | constants.O_DIRECTORY;

let addon: object | undefined;

/**
 * SQLite's native addon, or undefined when better-sqlite3 can find its own. The system loads libraries only from
 * files, so each process writes a copy that nobody else can reach; a shared copy could be planted by another user.
 */
export function sqliteAddon(): object | undefined {
  if (embedded !== undefined) {
    addon ??= loadFromAnyFolder(embedded.read(ADDON_ASSET));
  }
  return addon;
}

function loadFromAnyFolder(bytes: Buffer): object {
  const folders = [process.env.TMPDIR, "/dev/shm", "/tmp", "/var/tmp"].filter((folder) => folder !== undefined);
  const loaders = process.platform === "linux" ? [loadUnnamed, loadFromOwnFolder] : [loadFromOwnFolder];
  const failures: string[] = [];
  for (const load of loaders) {
    for (const folder of folders) {
      try {
        return load(bytes, folder);
      } catch (error) {
        failures.push(`${folder}: ${String(error)}`);
      }
    }
  }
  throw new Error(`Cannot load SQLite. Set TMPDIR to a writable folder not mounted noexec. (${failures.join("; ")})`);
}

function loadUnnamed(bytes: Buffer, folder: string): object {
  const descriptor = openSync(folder, O_TMPFILE | constants.O_EXCL | constants.O_RDWR, 0o700);
  try {
    writeFileSync(descriptor, bytes);
    return dlopen(`/proc/self/fd/${descriptor}`);
  } finally {
    closeSync(descriptor);
  }
}

function loadFromOwnFolder(bytes: Buffer, parent: string): object {
  const folder = mkdtempSync(`${parent}/shale-`);
  try {
    writeFileSync(`${folder}/${ADDON_ASSET}`, bytes, { flag: "wx", mode: 0o700 });
    return dlopen(`${folder}/${ADDON_ASSET}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function dlopen(path: string): object {
  const library = { exports: {} };
  process.dlopen(library, path);
  return library.exports;
}
