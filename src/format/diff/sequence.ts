// Compares two sequences with a bound on the work. Past the bound the answer is coarser, but it is still correct.
import { diffArrays } from "diff";
import { findAnchors } from "./anchors.ts";

/** The old items from `oldStart` up to `oldEnd` give way to the new ones from `newStart` up to `newEnd`. */
export interface Change {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** The comparisons that are left, shared by all the diffs of one request. Counted, not timed, so results repeat. */
export interface Effort {
  steps: number;
}

type Match = readonly [oldIndex: number, newIndex: number];

interface Item {
  readonly text: string;
  readonly index: number;
}

const STEPS_PER_REQUEST = 4_000_000;
const STEPS_PER_ATTEMPT = 300_000;

export function newEffort(): Effort {
  return { steps: STEPS_PER_REQUEST };
}

export function diffSequences(before: readonly string[], after: readonly string[], effort: Effort): Change[] {
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  while (head < shortest && before[head] === after[head]) {
    head++;
  }
  let tail = 0;
  while (head + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) {
    tail++;
  }
  const oldMiddle = before.slice(head, before.length - tail);
  const newMiddle = after.slice(head, after.length - tail);
  const oldItems = sharedItems(oldMiddle, newMiddle, head);
  const newItems = sharedItems(newMiddle, oldMiddle, head);
  const matches = matchExactly(oldItems, newItems, effort) ?? matchInPieces(oldItems, newItems, effort);
  matches.push([before.length - tail, after.length - tail]);
  return changesBetween(matches, head);
}

/** An item that the other side lacks cannot match, and leaving it out makes a rewrite cheap. */
function sharedItems(texts: readonly string[], others: readonly string[], offset: number): Item[] {
  const known = new Set(others);
  return texts.map((text, index) => ({ text, index: index + offset })).filter(({ text }) => known.has(text));
}

/** The longest common subsequence, or undefined if finding it takes too many steps. */
function matchExactly(before: Item[], after: Item[], effort: Effort): Match[] | undefined {
  if (before.length === 0 || after.length === 0) {
    return [];
  }
  const allowed = Math.min(effort.steps, STEPS_PER_ATTEMPT) + before.length + after.length;
  let used = 0;
  // Once the steps run out everything compares as equal, which ends the search at once.
  const parts = diffArrays(before, after, { comparator: (a, b) => ++used > allowed || a.text === b.text });
  effort.steps = Math.max(0, effort.steps - used);
  if (used > allowed) {
    return undefined;
  }
  const matches: Match[] = [];
  let oldAt = 0;
  let newAt = 0;
  for (const { added, removed, count } of parts) {
    for (let step = 0; !added && !removed && step < count; step++) {
      matches.push([(before[oldAt + step] as Item).index, (after[newAt + step] as Item).index]);
    }
    oldAt += added ? 0 : count;
    newAt += removed ? 0 : count;
  }
  return matches;
}

/** Cuts both sides at the items that occur once in each, and compares the pieces between. */
function matchInPieces(before: Item[], after: Item[], effort: Effort): Match[] {
  const textOf = ({ text }: Item): string => text;
  const anchors = findAnchors(before.map(textOf), after.map(textOf));
  if (anchors.length === 0) {
    return [];
  }
  const pieces: Match[][] = [];
  let oldFrom = 0;
  let newFrom = 0;
  for (const [oldAt, newAt] of anchors) {
    pieces.push(matchExactly(before.slice(oldFrom, oldAt), after.slice(newFrom, newAt), effort) ?? []);
    pieces.push([[(before[oldAt] as Item).index, (after[newAt] as Item).index]]);
    oldFrom = oldAt + 1;
    newFrom = newAt + 1;
  }
  pieces.push(matchExactly(before.slice(oldFrom), after.slice(newFrom), effort) ?? []);
  return pieces.flat();
}

function changesBetween(matches: readonly Match[], start: number): Change[] {
  const changes: Change[] = [];
  let oldStart = start;
  let newStart = start;
  for (const [oldEnd, newEnd] of matches) {
    if (oldEnd > oldStart || newEnd > newStart) {
      changes.push({ oldStart, oldEnd, newStart, newEnd });
    }
    oldStart = oldEnd + 1;
    newStart = newEnd + 1;
  }
  return changes;
}
