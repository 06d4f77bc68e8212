// The executable's entry point.
import { getRawAsset } from "node:sea";
import { startProgram } from "./chunks.ts";
import type { Manifest } from "./embedded.ts";

/** Defined by the build. */
declare const MANIFEST: Manifest;

startProgram({ ...MANIFEST, read: (name) => Buffer.from(getRawAsset(name) as ArrayBuffer) });
