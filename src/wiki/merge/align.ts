// What changed between two lists of lines or words. Merged text must come out the same in every copy of a repository,
// so the effort here is bounded by counting steps, never by a clock.
import { diffArrays } from "diff";
import { diffIndices } from "node-diff3";
import { type Anchor, findAnchors } from "../../format/diff/anchors.ts";

/** Tokens `start` to `end` of the old list became tokens `newStart` to `newEnd` of the new one. */
export interface Hunk {
  readonly start: number;
  readonly end: number;
  readonly newStart: number;
  readonly newEnd: number;
}

type Tokens = readonly string[];

/** node-diff3 takes cubic time on repeated tokens, so it gets no piece with more pairs of tokens than this. */
const MAX_PAIRS = 64 * 64;
/** A larger piece with nothing to cut it at is searched for this many differences at most. */
const MAX_DIFFERENCES = 1000;
const STEPS_PER_MERGE = 100_000_000;
/** What it costs to look one token up, against comparing two. */
const LOOKUP_STEPS = 10;

/** Aligns the texts of one merge. Once its steps are spent, a piece that differs counts as replaced whole. */
export class Aligner {
  private steps = STEPS_PER_MERGE;

  /** In order, with at least one unchanged token between any two. */
  hunks(old: Tokens, now: Tokens): Hunk[] {
    const found: Hunk[] = [];
    const pending: Hunk[] = [{ start: 0, end: old.length, newStart: 0, newEnd: now.length }];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const piece = withoutCommonEnds(old, now, next);
      if (piece.start === piece.end && piece.newStart === piece.newEnd) {
        continue;
      }
      const before = old.slice(piece.start, piece.end);
      const after = now.slice(piece.newStart, piece.newEnd);
      const size = before.length + after.length;
      if (before.length === 0 || after.length === 0 || !this.spend(size * LOOKUP_STEPS)) {
        found.push(piece);
        continue;
      }
      const anchors = findAnchors(before, after);
      const parts = anchors.length > 0 ? between(anchors, before.length, after.length) : this.search(before, after);
      for (const part of parts) {
        (anchors.length > 0 ? pending : found).push(shifted(part, piece));
      }
    }
    return found.sort((a, b) => a.start - b.start);
  }

  private search(old: string[], now: string[]): Hunk[] {
    const whole = [{ start: 0, end: old.length, newStart: 0, newEnd: now.length }];
    const pairs = old.length * now.length;
    if (pairs > MAX_PAIRS) {
      const affordable = this.spend((old.length + now.length + MAX_DIFFERENCES * LOOKUP_STEPS) * MAX_DIFFERENCES);
      return (affordable ? fewDifferences(old, now) : undefined) ?? whole;
    }
    if (!this.spend(pairs * Math.min(old.length, now.length))) {
      return whole;
    }
    return diffIndices(old, now).map(({ buffer1: [start, length], buffer2: [newStart, newLength] }) => ({
      start,
      end: start + length,
      newStart,
      newEnd: newStart + newLength,
    }));
  }

  /** Whether the merge can afford some work, which is then charged. */
  spend(steps: number): boolean {
    const canAfford = steps <= this.steps;
    this.steps -= canAfford ? steps : 0;
    return canAfford;
  }
}

function withoutCommonEnds(old: Tokens, now: Tokens, piece: Hunk): Hunk {
  let { start, end, newStart, newEnd } = piece;
  while (start < end && newStart < newEnd && old[start] === now[newStart]) {
    start++;
    newStart++;
  }
  while (start < end && newStart < newEnd && old[end - 1] === now[newEnd - 1]) {
    end--;
    newEnd--;
  }
  return { start, end, newStart, newEnd };
}

/** The pieces that the anchors part, if they hold anything. */
function between(anchors: readonly Anchor[], oldLength: number, newLength: number): Hunk[] {
  const pieces: Hunk[] = [];
  let start = 0;
  let newStart = 0;
  for (let index = 0; index <= anchors.length; index++) {
    const end = anchors[index]?.[0] ?? oldLength;
    const newEnd = anchors[index]?.[1] ?? newLength;
    if (end > start || newEnd > newStart) {
      pieces.push({ start, end, newStart, newEnd });
    }
    start = end + 1;
    newStart = newEnd + 1;
  }
  return pieces;
}

function shifted({ start, end, newStart, newEnd }: Hunk, by: Hunk): Hunk {
  return {
    start: start + by.start,
    end: end + by.start,
    newStart: newStart + by.newStart,
    newEnd: newEnd + by.newStart,
  };
}

/** Myers' method, whose time grows with the number of differences however often tokens are repeated. */
function fewDifferences(old: string[], now: string[]): Hunk[] | undefined {
  const changes = diffArrays(old, now, { maxEditLength: MAX_DIFFERENCES });
  const hunks: Hunk[] = [];
  let end = 0;
  let newEnd = 0;
  for (const { added, removed, count } of changes ?? []) {
    const isChange = added || removed;
    const open = isChange && hunks.at(-1)?.end === end ? hunks.pop() : undefined;
    const { start, newStart } = open ?? { start: end, newStart: newEnd };
    end += added ? 0 : count;
    newEnd += removed ? 0 : count;
    if (isChange) {
      hunks.push({ start, end, newStart, newEnd });
    }
  }
  return changes && hunks;
}
