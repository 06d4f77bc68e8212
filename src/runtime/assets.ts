import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { embedded, projectRoot } from "./embedded.ts";

/** A file that ships with the program, named by its path in the project, such as `skins/default/css.txt`. */
export function readAsset(name: string): Buffer {
  return embedded === undefined ? readFileSync(join(projectRoot(), name)) : embedded.read(name);
}

/** The names of the assets at any depth below a folder, sorted. Empty if there is no such folder. */
export function listAssets(folder: string): string[] {
  return embedded === undefined ? listOnDisk(folder) : embedded.names.filter((name) => name.startsWith(`${folder}/`));
}

function listOnDisk(folder: string): string[] {
  const root = projectRoot();
  try {
    return readdirSync(join(root, folder), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name).slice(root.length))
      .sort();
  } catch {
    return [];
  }
}
