// Differences as text, in the unified form that `patch` reads.
import { MAX_DIFF_BYTES } from "../limits.ts";
import { groupHunks, splitLines } from "./lines.ts";
import { diffSequences, type Effort, newEffort } from "./sequence.ts";

export interface PatchSide {
  readonly path: string;
  readonly bytes: Buffer;
}

/** As Fossil has it. */
export const PATCH_CONTEXT = 5;

/** The hunks alone, without the lines that name the files. Line endings are not compared. */
export function unifiedDiff(before: string, after: string): string {
  const lines = (text: string): string[] => splitLines(text).map((line) => `${line}\n`);
  return printHunks(lines(before), lines(after), PATCH_CONTEXT, newEffort());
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
  const hunks = printHunks(oldLines, newLines, context, effort);
  const header = hunks === "" ? "" : `--- ${oldName}\n+++ ${newName}\n`;
  return Buffer.concat([Buffer.from(header), Buffer.from(hunks, "latin1")]);
}

/** The lines have their endings. */
function printHunks(oldLines: readonly string[], newLines: readonly string[], context: number, effort: Effort): string {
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
  return text;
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
