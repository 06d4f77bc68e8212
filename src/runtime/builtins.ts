// Node's own modules cost milliseconds each to load, and most cold requests need only what bindings.ts has of these.

export function crypto(): typeof import("node:crypto") {
  return process.getBuiltinModule("node:crypto");
}

export function zlib(): typeof import("node:zlib") {
  return process.getBuiltinModule("node:zlib");
}
