// Fossil puts a whole hunk in one row, so its lines cannot wrap. Here each line has a row, with Fossil's classes.
import type { Hunk } from "../../format/diff/lines.ts";
import type { Effort } from "../../format/diff/sequence.ts";
import { diffWords, plainLine, type Span } from "../../format/diff/words.ts";
import { type Content, type Html, html } from "../../format/html.ts";
import { count } from "../parts.ts";

export type DiffLayout = "unified" | "split";

interface Comparison {
  readonly oldLines: readonly string[];
  readonly newLines: readonly string[];
  readonly hunks: readonly Hunk[];
  readonly layout: DiffLayout;
}

interface Line {
  readonly number: number;
  readonly spans: readonly Span[];
}

interface RowWriter {
  readonly columns: Html;
  readonly width: number;
  same(oldNumber: number, newNumber: number, text: string): Html;
  changed(removed: readonly Line[], added: readonly Line[]): Html[];
}

const UNIFIED: RowWriter = {
  columns: html`<col class="diffln"><col class="diffln"><col>`,
  width: 3,
  same: (oldNumber, newNumber, text) =>
    html`<tr>${numberCell("l", oldNumber)}${numberCell("r", newNumber)}<td class="difftxt difftxtu">${text}</td></tr>`,
  changed: (removed, added) => [
    ...removed.map(
      (line) => html`<tr>${numberCell("l", line.number)}${numberCell("r")}${changedCell("u", "del", line)}</tr>`,
    ),
    ...added.map(
      (line) => html`<tr>${numberCell("l")}${numberCell("r", line.number)}${changedCell("u", "ins", line)}</tr>`,
    ),
  ],
};

const SPLIT: RowWriter = {
  columns: html`<col class="diffln"><col><col class="diffln"><col>`,
  width: 4,
  same: (oldNumber, newNumber, text) =>
    html`<tr>${numberCell("l", oldNumber)}<td class="difftxt difftxtl">${text}</td>${numberCell("r", newNumber)}<td class="difftxt difftxtr">${text}</td></tr>`,
  changed: (removed, added) =>
    Array.from(
      { length: Math.max(removed.length, added.length) },
      (_, index) => html`<tr>${half("l", "del", removed[index])}${half("r", "ins", added[index])}</tr>`,
    ),
};

/** Takes the lines that it shows out of the budget, and stops when none are left. */
export function diffTable(comparison: Comparison, budget: Effort & { lines: number }): { table: Html; isCut: boolean } {
  const { oldLines, newLines, hunks, layout } = comparison;
  const writer = layout === "split" ? SPLIT : UNIFIED;
  const rows: Content[] = [];
  let isCut = false;
  let oldAt = 0;
  let newAt = 0;
  const take = (lines: readonly string[], start: number, end: number): string[] => {
    const taken = lines.slice(start, Math.min(end, start + budget.lines));
    budget.lines -= taken.length;
    isCut ||= taken.length < end - start;
    return taken;
  };
  const showSame = (oldEnd: number, newStart: number): void => {
    const texts = take(newLines, newStart, newStart + oldEnd - oldAt);
    rows.push(texts.map((text, index) => writer.same(oldAt + index + 1, newStart + index + 1, text)));
  };
  const skipTo = (oldEnd: number): void => {
    if (oldEnd > oldAt && !isCut) {
      rows.push(
        html`<tr class="diffskip"><td colspan="${writer.width}">${count(oldEnd - oldAt, "unchanged line")}</td></tr>`,
      );
    }
  };

  for (const hunk of hunks) {
    skipTo(hunk.oldStart);
    oldAt = hunk.oldStart;
    newAt = hunk.newStart;
    for (const change of hunk.changes) {
      showSame(change.oldStart, newAt);
      const removed = take(oldLines, change.oldStart, change.oldEnd);
      const added = take(newLines, change.newStart, change.newEnd);
      const [oldSpans, newSpans] = isCut
        ? [removed.map(plainLine), added.map(plainLine)]
        : diffWords(removed, added, budget);
      rows.push(writer.changed(numbered(oldSpans, change.oldStart), numbered(newSpans, change.newStart)));
      oldAt = change.oldEnd;
      newAt = change.newEnd;
    }
    showSame(hunk.oldEnd, newAt);
    oldAt = hunk.oldEnd;
  }
  skipTo(oldLines.length);
  const kind = layout === "split" ? "splitdiff" : "udiff";
  return {
    table: html`<table class="diff ${kind} by-line"><colgroup>${writer.columns}</colgroup>${rows}</table>`,
    isCut,
  };
}

function numbered(lines: readonly Span[][], start: number): Line[] {
  return lines.map((spans, index) => ({ number: start + index + 1, spans }));
}

function numberCell(side: "l" | "r", number?: number): Html {
  return html`<td class="diffln diffln${side}">${number}</td>`;
}

function half(side: "l" | "r", tag: "del" | "ins", line: Line | undefined): Html {
  const text = line === undefined ? html`<td class="difftxt absent"></td>` : changedCell(side, tag, line);
  return html`${numberCell(side, line?.number)}${text}`;
}

function changedCell(side: "u" | "l" | "r", tag: "del" | "ins", { spans }: Line): Html {
  const words = spans.map(({ text, isChanged }) => (isChanged ? html`<${tag}>${text}</${tag}>` : text));
  return html`<td class="difftxt difftxt${side} ${tag === "del" ? "removed" : "added"}"><${tag}>${words}</${tag}></td>`;
}
