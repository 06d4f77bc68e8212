// The executable's entry point.
import { getRawAsset } from "node:sea";
import { startProgram } from "./chunks.ts";
import { ARCHIVE_ASSET, type Manifest, type Places } from "./embedded.ts";

/** Both are defined by the build. */
declare const MANIFEST: Manifest;
declare const PLACES: Places;

const archive = getRawAsset(ARCHIVE_ASSET) as ArrayBuffer;
const places = new Map(PLACES);

function read(name: string): Buffer {
  const place = places.get(name);
  if (place === undefined) {
    throw new Error(`The executable has no asset named ${name}.`);
  }
  return Buffer.from(archive, ...place);
}

startProgram({ ...MANIFEST, read });
