import { MAX_DIFF_BYTES } from "../limits.ts";
import { diffLines, splitLines } from "./lines.ts";
import { type Change, newEffort } from "./sequence.ts";

export interface Blame<Version> {
  readonly lines: readonly { readonly text: string; readonly version: Version }[];
  /** False if the history was too much to read: lines may then be older than the version that they name. */
  readonly isComplete: boolean;
}

export interface BlameSource<Version> {
  text(version: Version): string;
  /** The primary parent first. One version must always be the same value, as a `Map` compares them. */
  parents(version: Version): readonly Version[];
  readonly ignoresSpace?: boolean;
}

/** The text that one request may read, all versions together. */
const MAX_BLAME_LENGTH = 16 * MAX_DIFF_BYTES;

/** Lines whose origin is still sought, from their places in one version to their places in the newest. */
type Sought = Map<number, number[]>;

/**
 * Finds the version that brought in each line of `versions[0]`. The versions come newest first. A line passes to the
 * first parent that has it, so a merge takes no credit for the work that it brought together.
 */
export function blame<Version>(versions: readonly Version[], source: BlameSource<Version>): Blame<Version> {
  const newest = versions[0];
  if (newest === undefined) {
    return { lines: [], isComplete: true };
  }
  const texts = splitLines(source.text(newest));
  const origins: Version[] = texts.map(() => newest);
  const ahead = new Set(versions);
  const waiting = new Map<Version, { lines: string[]; sought: Sought }>();
  waiting.set(newest, { lines: texts, sought: new Map(texts.map((_, index) => [index, [index]])) });
  const effort = newEffort();
  let lengthLeft = MAX_BLAME_LENGTH;
  let isComplete = true;
  const read = (version: Version): { lines: string[]; sought: Sought } => {
    const text = source.text(version);
    const lines = splitLines(text);
    // Short lines cost more than their length.
    lengthLeft -= text.length + 16 * lines.length;
    return { lines, sought: new Map() };
  };

  for (const version of versions) {
    ahead.delete(version);
    const own = waiting.get(version);
    if (own === undefined) {
      continue;
    }
    waiting.delete(version);
    for (const parent of source.parents(version).filter((candidate) => ahead.has(candidate))) {
      if (own.sought.size === 0) {
        break;
      }
      if (lengthLeft <= 0 || effort.steps === 0) {
        isComplete = false;
        break;
      }
      const theirs = waiting.get(parent) ?? read(parent);
      waiting.set(parent, theirs);
      lengthLeft -= own.lines.length + theirs.lines.length;
      passUnchanged(
        own.sought,
        theirs.sought,
        diffLines(theirs.lines, own.lines, effort, source.ignoresSpace),
        own.lines.length,
      );
    }
    for (const place of [...own.sought.values()].flat()) {
      origins[place] = version;
    }
  }
  return { lines: texts.map((text, index) => ({ text, version: origins[index] as Version })), isComplete };
}

function passUnchanged(child: Sought, parent: Sought, changes: readonly Change[], childLength: number): void {
  let next = 0;
  let shift = 0;
  for (let place = 0; place < childLength; place++) {
    for (let change = changes[next]; change !== undefined && change.newEnd <= place; change = changes[++next]) {
      shift = change.oldEnd - change.newEnd;
    }
    const lines = child.get(place);
    if (lines !== undefined && place < (changes[next]?.newStart ?? childLength)) {
      parent.set(place + shift, parent.get(place + shift)?.concat(lines) ?? lines);
      child.delete(place);
    }
  }
}
