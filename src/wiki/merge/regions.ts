// The part of a three-way merge that is the same for lines and for words.
import type { Hunk } from "./align.ts";

export type Tokens = readonly string[];

/** One stretch of text in its three states. */
export interface Region {
  readonly base: Tokens;
  readonly earlier: Tokens;
  readonly later: Tokens;
}

export interface Rules {
  hunks(base: Tokens, side: Tokens): Hunk[];
  /** Whether an insertion must be looked at together with a change that it touches. That may have left nothing. */
  isEntangled(inserted: Tokens, replacement: Tokens): boolean;
}

interface Change extends Hunk {
  readonly side: "earlier" | "later";
}

/** Cuts a region where the two sides' changes do not overlap. The parts, unchanged ones included, make up the whole. */
export function splitRegion(region: Region, rules: Rules): Region[] {
  const { base } = region;
  const changes = (["earlier", "later"] as const)
    .flatMap((side) => rules.hunks(base, region[side]).map((hunk): Change => ({ ...hunk, side })))
    .sort((a, b) => a.start - b.start || a.end - b.end);
  const parts: Region[] = [];
  const position = { base: 0, earlier: 0, later: 0 };
  const growth = { earlier: 0, later: 0 };
  const cutAt = (end: number): void => {
    const next = { base: end, earlier: end + growth.earlier, later: end + growth.later };
    const slice = (state: keyof Region): Tokens => region[state].slice(position[state], next[state]);
    parts.push({ base: slice("base"), earlier: slice("earlier"), later: slice("later") });
    Object.assign(position, next);
  };

  // Of the changes in the part that is open, the one that reaches furthest.
  let furthest: Change | undefined;
  for (const change of changes) {
    if (furthest === undefined || !meet(furthest, change, region, rules)) {
      cutAt(furthest?.end ?? 0);
      cutAt(change.start);
      furthest = change;
    } else if (change.end > furthest.end) {
      furthest = change;
    }
    growth[change.side] = change.newEnd - change.end;
  }
  cutAt(furthest?.end ?? 0);
  cutAt(base.length);
  return parts.filter((part) => part.base.length + part.earlier.length + part.later.length > 0);
}

/** The merged tokens if they are plain to see: one side changed nothing, both did the same, or both only inserted. */
export function settle({ base, earlier, later }: Region): Tokens | undefined {
  if (areEqual(earlier, base) || areEqual(earlier, later)) {
    return later;
  }
  if (areEqual(later, base)) {
    return earlier;
  }
  if (base.length > 0) {
    return undefined;
  }
  const spaced = (tokens: Tokens): string => tokens.join("").replace(/\s+/g, " ");
  if (spaced(earlier) === spaced(later)) {
    return later;
  }
  return [later, earlier].find((side) => includes(side, earlier) && includes(side, later)) ?? [...earlier, ...later];
}

export function areEqual(a: Tokens, b: Tokens): boolean {
  return a.length === b.length && a.every((token, index) => token === b[index]);
}

export function isBlank(token: string): boolean {
  return token.trim() === "";
}

/** Whether all of the part's tokens occur in the whole, in the same order. */
function includes(whole: Tokens, part: Tokens): boolean {
  return whole.reduce((found, token) => found + Number(token === part[found]), 0) === part.length;
}

function meet(first: Change, second: Change, region: Region, rules: Rules): boolean {
  if (second.start !== first.end) {
    return second.start < first.end;
  }
  const inserts = ({ start, end }: Change): boolean => start === end;
  if (inserts(first) === inserts(second)) {
    return inserts(first);
  }
  const tokensOf = ({ side, newStart, newEnd }: Change): Tokens => region[side].slice(newStart, newEnd);
  const [insertion, other] = inserts(first) ? [first, second] : [second, first];
  return rules.isEntangled(tokensOf(insertion), tokensOf(other));
}
