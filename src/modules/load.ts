import { existsSync, readdirSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { describeError, errorCode } from "../format/errors.ts";
import { MAX_MODULE_SECONDS } from "../format/limits.ts";
import { folderStamp } from "../repo/stamps.ts";
import type { Module } from "./api.d.ts";
import { callModule } from "./call.ts";
import { type Additions, register } from "./registry.ts";

const loaded = new Map<string, { stamp: string | undefined; modules: readonly Additions[] }>();

/** The modules in a folder, loaded again when one has changed. One that fails to load is logged and left out. */
export function loadModules(folder: string, log: (message: string) => void): readonly Additions[] {
  const stamp = folderStamp(folder);
  let entry = loaded.get(folder);
  if (stamp === undefined || entry?.stamp !== stamp) {
    entry = { stamp, modules: namesIn(folder, log).flatMap((name) => loadModule(folder, name, log) ?? []) };
    loaded.set(folder, entry);
  }
  return entry.modules;
}

function namesIn(folder: string, log: (message: string) => void): string[] {
  try {
    const names = readdirSync(folder).filter((name) => !name.startsWith("."));
    return names.filter((name) => existsSync(`${folder}/${name}/index.js`)).sort();
  } catch (error) {
    log(`cannot read the modules in ${folder} (${errorCode(error)})`);
    return [];
  }
}

function loadModule(folder: string, name: string, log: (message: string) => void): Additions | undefined {
  try {
    return callModule({ module: name, seconds: MAX_MODULE_SECONDS }, () =>
      register(name, requireAfresh(realpathSync(`${folder}/${name}`))),
    );
  } catch (error) {
    log(describeError(error));
    return undefined;
  }
}

/** Node can forget a CommonJS file, but keeps an ES module for the life of the process. */
function requireAfresh(home: string): Module {
  const index = `${home}/index.js`;
  const fromDisk = createRequire(index);
  for (const file of Object.keys(fromDisk.cache).filter((path) => path.startsWith(`${home}/`))) {
    delete fromDisk.cache[file];
  }
  const exported = fromDisk(index) as Module | { default?: Module };
  const setUp = typeof exported === "function" ? exported : exported.default;
  if (typeof setUp !== "function") {
    throw new TypeError("index.js must export a function");
  }
  return setUp;
}
