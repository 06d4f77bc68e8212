import { type Change, diffSequences, type Effort } from "./sequence.ts";

/** Changes that lie close together, within a range that includes the unchanged lines around them. */
export interface Hunk extends Change {
  readonly changes: readonly Change[];
}

/** Lines without their endings, so that a change of line ending is no change. */
export function splitLines(text: string): string[] {
  const lines = text.split(text.includes("\r") ? /\r\n?|\n/ : "\n");
  return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
}

export function diffLines(
  before: readonly string[],
  after: readonly string[],
  effort: Effort,
  ignoresSpace = false,
): Change[] {
  const keys = (lines: readonly string[]): readonly string[] =>
    ignoresSpace ? lines.map((line) => line.replace(/\s+/g, "")) : lines;
  return diffSequences(keys(before), keys(after), effort);
}

export function groupHunks(changes: readonly Change[], oldLength: number, context: number): Hunk[] {
  const groups: Change[][] = [];
  for (const change of changes) {
    const group = groups.at(-1);
    if (group !== undefined && change.oldStart - (group.at(-1) as Change).oldEnd <= 2 * context) {
      group.push(change);
    } else {
      groups.push([change]);
    }
  }
  return groups.map((group) => {
    const first = group[0] as Change;
    const last = group.at(-1) as Change;
    const lead = Math.min(context, first.oldStart);
    const trail = Math.min(context, oldLength - last.oldEnd);
    return {
      oldStart: first.oldStart - lead,
      oldEnd: last.oldEnd + trail,
      newStart: first.newStart - lead,
      newEnd: last.newEnd + trail,
      changes: group,
    };
  });
}
