// Mapping URL paths onto the host's own files.
import { type Stats, statSync } from "node:fs";

/** Dot files are never served, which also rules out `..`. */
export function isServable(segment: string): boolean {
  return segment !== "" && !segment.startsWith(".") && !segment.includes("\0");
}

/** Undefined for a path that is missing or out of reach. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** An ETag for a file on disk. */
export function fileTag({ size, mtimeMs }: Stats): string {
  return `"${size.toString(36)}-${Math.round(mtimeMs).toString(36)}"`;
}
