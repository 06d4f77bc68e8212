import { readdirSync, statSync } from "node:fs";

/** The modules in a folder, in order: each subfolder that has an index.js. */
export function moduleNames(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => !name.startsWith("."));
  return names.filter((name) => indexStamp(folder, name) !== undefined).sort();
}

/** Changes when a module is added, removed, or has its index.js changed. */
export function moduleStamp(folder: string): string {
  try {
    return moduleNames(folder)
      .map((name) => `${name} ${indexStamp(folder, name)}`)
      .join("/");
  } catch {
    return "unreadable";
  }
}

function indexStamp(folder: string, name: string): string | undefined {
  try {
    const { ino, size, ctimeMs } = statSync(`${folder}/${name}/index.js`);
    return `${ino} ${size} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}
