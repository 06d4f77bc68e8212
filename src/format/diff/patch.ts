import { MAX_DIFF_BYTES } from "../limits.ts";
import { groupHunks } from "./lines.ts";
import { diffSequences, type Effort } from "./sequence.ts";

export interface PatchSide {
  readonly path: string;
  readonly bytes: Buffer;
}

/** One file's part of a patch, exact to the byte, for `patch -p0`. A side is undefined if it has no such file. */
export function makePatch(
  before: PatchSide | undefined,
  after: PatchSide | undefined,
  context: number,
  effort: Effort,
): Buffer {
  const [oldName, newName] = [patchName(before), patchName(after)];
  const contents = [before, after].map((side) => side?.bytes ?? Buffer.alloc(0));
  if (contents.some((bytes) => bytes.includes(0))) {
    return Buffer.from(`Binary files ${oldName} and ${newName} differ\n`);
  }
  if (contents.some((bytes) => bytes.length > MAX_DIFF_BYTES)) {
    return Buffer.from(`Files ${oldName} and ${newName} differ, and are too large to compare\n`);
  }
  const [oldLines = [], newLines = []] = contents.map(
    (bytes) => bytes.toString("latin1").match(/[^\n]*\n|[^\n]+/g) ?? [],
  );
  let text = "";
  const print = (mark: string, lines: readonly string[]): void => {
    for (const line of lines) {
      text += line.endsWith("\n") ? mark + line : `${mark}${line}\n\\ No newline at end of file\n`;
    }
  };
  for (const hunk of groupHunks(diffSequences(oldLines, newLines, effort), oldLines.length, context)) {
    text += `@@ -${range(hunk.oldStart, hunk.oldEnd)} +${range(hunk.newStart, hunk.newEnd)} @@\n`;
    let oldAt = hunk.oldStart;
    for (const change of hunk.changes) {
      print(" ", oldLines.slice(oldAt, change.oldStart));
      print("-", oldLines.slice(change.oldStart, change.oldEnd));
      print("+", newLines.slice(change.newStart, change.newEnd));
      oldAt = change.oldEnd;
    }
    print(" ", oldLines.slice(oldAt, hunk.oldEnd));
  }
  const header = text === "" ? "" : `--- ${oldName}\n+++ ${newName}\n`;
  return Buffer.concat([Buffer.from(header), Buffer.from(text, "latin1")]);
}

/** `patch` reads a name with spaces only if it is quoted. */
function patchName(side: PatchSide | undefined): string {
  if (side === undefined) {
    return "/dev/null";
  }
  return /[\s"]/.test(side.path) ? JSON.stringify(side.path) : side.path;
}

/** An empty range is named by the line before it. */
function range(start: number, end: number): string {
  return `${start === end ? start : start + 1},${end - start}`;
}
