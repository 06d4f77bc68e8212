// The program as the executable will run it, but from files. At its end it saves V8's compiled form of each chunk,
// which by then holds the functions that have run.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startProgram } from "../../src/runtime/chunks.ts";
import type { Manifest } from "../../src/runtime/embedded.ts";

/** Defined by the build. */
declare const MANIFEST: Manifest;

const chunks = startProgram({ ...MANIFEST, read: (name) => readFileSync(join(__dirname, name)) });

process.on("exit", () => {
  if (process.env.REQUEST_METHOD !== undefined) {
    for (const [name, { script }] of chunks) {
      writeFileSync(join(__dirname, `${name}.v8`), script.createCachedData());
    }
  }
});
