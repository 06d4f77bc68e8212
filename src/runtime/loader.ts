// The executable's entry point. The program is embedded as many chunks, each with V8's compiled form beside it, so
// that a request pays only for the chunks that it reaches.
import { getRawAsset } from "node:sea";
import { Script } from "node:vm";
import type { Embedded } from "./embedded.ts";

/** Defined by the build. */
declare const MANIFEST: Omit<Embedded, "read">;

interface Chunk {
  exports: unknown;
}

const chunks = new Map<string, Chunk>();

function read(name: string): Buffer {
  return Buffer.from(getRawAsset(name) as ArrayBuffer);
}

function load(specifier: string): unknown {
  if (!specifier.startsWith("./")) {
    return require(specifier);
  }
  let chunk = chunks.get(specifier);
  if (chunk === undefined) {
    chunk = { exports: {} };
    const name = specifier.slice("./".length);
    const source = read(`code/${name}`).toString();
    const script = new Script(source, { filename: `shale:${name}`, cachedData: read(`code/${name}.v8`) });
    script.runInThisContext()(chunk.exports, load, chunk);
    // Only now, since a time limit may cut the loading short. Chunks never import one another in a circle.
    chunks.set(specifier, chunk);
  }
  return chunk.exports;
}

globalThis.shaleEmbedded = { ...MANIFEST, read };
load("./main.js");
