import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./scratch.ts";

export const EXAMPLE_MODULES = join(import.meta.dirname, "../../cgi-examples/modules");

/** A folder of modules. Each is given as the body of its function, which has `shale` and `html` in scope. */
export function moduleFolder(modules, folder = scratchFolder()) {
  for (const [name, body] of Object.entries(modules)) {
    mkdirSync(join(folder, name), { recursive: true });
    writeFileSync(join(folder, name, "index.js"), `module.exports = (shale) => { const { html } = shale;\n${body}\n};`);
  }
  return folder;
}
