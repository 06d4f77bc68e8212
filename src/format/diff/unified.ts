import { diffLines, groupHunks, splitLines } from "./lines.ts";
import { newEffort } from "./sequence.ts";

const CONTEXT_LINES = 5;

/** The hunks of a unified diff, as Fossil prints them, without the lines that name the files. */
export function unifiedDiff(before: string, after: string): string {
  const [old, now] = [splitLines(before), splitLines(after)];
  const range = (start: number, end: number): string => `${start + Number(end > start)},${end - start}`;
  const marked = (mark: string, lines: readonly string[]): string => lines.map((line) => `${mark}${line}\n`).join("");
  let diff = "";
  for (const hunk of groupHunks(diffLines(old, now, newEffort()), old.length, CONTEXT_LINES)) {
    diff += `@@ -${range(hunk.oldStart, hunk.oldEnd)} +${range(hunk.newStart, hunk.newEnd)} @@\n`;
    let position = hunk.oldStart;
    for (const { oldStart, oldEnd, newStart, newEnd } of hunk.changes) {
      diff += marked(" ", old.slice(position, oldStart));
      diff += marked("-", old.slice(oldStart, oldEnd)) + marked("+", now.slice(newStart, newEnd));
      position = oldEnd;
    }
    diff += marked(" ", old.slice(position, hunk.oldEnd));
  }
  return diff;
}
