import { diffLines, groupHunks, splitLines } from "../../format/diff/lines.ts";
import { type Change, type Effort, newEffort } from "../../format/diff/sequence.ts";
import { type Html, html } from "../../format/html.ts";
import { MAX_DIFF_BYTES, MAX_DIFF_LINES } from "../../format/limits.ts";
import { decodeText, isBinary } from "../../format/text.ts";
import { formatSize, notice } from "../parts.ts";
import { type DiffLayout, diffTable } from "./table.ts";

/** What one page may still spend on diffs. */
export interface DiffBudget extends Effort {
  lines: number;
  bytes: number;
}

export interface DiffOptions {
  readonly layout: DiffLayout;
  /** Unchanged lines around each change. */
  readonly context?: number;
  readonly ignoresSpace?: boolean;
  /** Pass one budget to all the diffs of a page. */
  readonly budget?: DiffBudget;
}

export interface DiffView {
  readonly body: Html;
  /** Counts of lines. */
  readonly added: number;
  readonly removed: number;
}

const DEFAULT_CONTEXT = 3;

export function newDiffBudget(): DiffBudget {
  return { ...newEffort(), lines: MAX_DIFF_LINES, bytes: 4 * MAX_DIFF_BYTES };
}

export function isSpent(budget: DiffBudget): boolean {
  return budget.lines <= 0 || budget.bytes <= 0;
}

/** The differences as a table, or a notice that says why there is none. */
export function renderDiff(before: string | Buffer, after: string | Buffer, options: DiffOptions): DiffView {
  const { layout, context = DEFAULT_CONTEXT, budget = newDiffBudget() } = options;
  const sides = [before, after];
  if (sides.some((side) => Buffer.byteLength(side) > MAX_DIFF_BYTES)) {
    return tooLargeToDiff();
  }
  budget.bytes -= before.length + after.length;
  if (sides.some((side) => typeof side !== "string" && isBinary(side))) {
    return noDiff("This file is binary, so its changes are not shown.");
  }
  const oldLines = splitLines(asText(before));
  const newLines = splitLines(asText(after));
  const changes = diffLines(oldLines, newLines, budget, options.ignoresSpace);
  if (changes.length === 0) {
    const isSame = asText(before) === asText(after);
    return noDiff(isSame ? "The text is the same." : "Only line endings or white space differ.");
  }
  const hunks = groupHunks(changes, oldLines.length, context);
  const { table, isCut } = diffTable({ oldLines, newLines, hunks, layout }, budget);
  const cut = `This diff is cut short, because a page shows at most ${MAX_DIFF_LINES.toLocaleString("en")} lines.`;
  const total = (size: (change: Change) => number): number => changes.reduce((sum, change) => sum + size(change), 0);
  return {
    body: html`${table}${isCut && notice("warning", cut)}`,
    added: total((change) => change.newEnd - change.newStart),
    removed: total((change) => change.oldEnd - change.oldStart),
  };
}

export function tooLargeToDiff(): DiffView {
  return noDiff(`This is too large to compare: the limit is ${formatSize(MAX_DIFF_BYTES)}.`);
}

/** `+12 −3`. */
export function diffStat({ added, removed }: DiffView): Html {
  if (added + removed === 0) {
    return html``;
  }
  return html`<span class="diffstat" title="Lines added and removed"><span class="added">+${added}</span> <span class="removed">−${removed}</span></span>`;
}

function noDiff(reason: string): DiffView {
  return { body: notice("info", reason), added: 0, removed: 0 };
}

function asText(side: string | Buffer): string {
  return typeof side === "string" ? side : decodeText(side);
}
