// The program is embedded as many chunks, each with V8's compiled form beside it, so that a request pays only for the
// chunks that it reaches.
import { Script } from "node:vm";
import type { Embedded } from "./embedded.ts";

interface Chunk {
  readonly script: Script;
  exports: unknown;
}

/** Runs the program. The map that it returns holds the chunks loaded so far, by asset name. */
export function startProgram(embedded: Embedded): ReadonlyMap<string, Chunk> {
  const chunks = new Map<string, Chunk>();

  function load(specifier: string): unknown {
    if (!specifier.startsWith("./")) {
      return process.getBuiltinModule(specifier);
    }
    const name = `code/${specifier.slice("./".length)}`;
    let chunk = chunks.get(name);
    if (chunk === undefined) {
      const source = embedded.read(name).toString();
      const script = new Script(source, { filename: `shale:${name}`, cachedData: embedded.read(`${name}.v8`) });
      chunk = { script, exports: {} };
      script.runInThisContext()(chunk.exports, load, chunk);
      // Only now, since a time limit may cut the loading short. Chunks never import one another in a circle.
      chunks.set(name, chunk);
    }
    return chunk.exports;
  }

  globalThis.shaleEmbedded = embedded;
  load("./main.js");
  return chunks;
}
