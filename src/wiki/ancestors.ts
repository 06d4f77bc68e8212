import type { Version, Wiki } from "../repo/wiki-versions.ts";
import { compareVersions, parentVersions } from "./versions.ts";

const FROM_LEFT = 1;
const FROM_RIGHT = 2;
const FROM_BOTH = FROM_LEFT | FROM_RIGHT;
/** Behind a common ancestor, and so not a nearest one. */
const BEHIND = 4;

/**
 * The nearest common ancestors of two sets of versions, earliest first. A version counts as its own ancestor.
 * The walk goes back by date from both sides and stops where they meet, so it does not read the history behind them.
 */
export function commonAncestors(wiki: Wiki, left: readonly Version[], right: readonly Version[]): Version[] {
  const marks = new Map<string, number>();
  const markOf = (version: Version): number => marks.get(version.hash) ?? 0;
  const queue: Version[] = [];
  const reach = (version: Version, mark: number): void => {
    if ((markOf(version) & mark) !== mark) {
      marks.set(version.hash, markOf(version) | mark);
      queue.splice(queue.findLastIndex((other) => compareVersions(other, version) <= 0) + 1, 0, version);
    }
  };
  const isOpen = (side: number): boolean => queue.some((version) => (markOf(version) & (side | BEHIND)) === side);
  const common = new Map<string, Version>();

  for (const version of left) {
    reach(version, FROM_LEFT);
  }
  for (const version of right) {
    reach(version, FROM_RIGHT);
  }
  // Until the sides have met, one may still be waiting in the queue behind a date from a clock that was wrong.
  while (common.size === 0 ? queue.length > 0 : isOpen(FROM_LEFT) && isOpen(FROM_RIGHT)) {
    const version = queue.pop() as Version;
    let mark = markOf(version);
    if (mark === FROM_BOTH) {
      common.set(version.hash, version);
      mark |= BEHIND;
    }
    for (const parent of parentVersions(wiki, version)) {
      reach(parent, mark);
    }
  }
  return [...common.values()].filter((version) => markOf(version) === FROM_BOTH).sort(compareVersions);
}

export function isAncestor(wiki: Wiki, ancestor: Version, version: Version): boolean {
  return commonAncestors(wiki, [ancestor], [version]).some(({ hash }) => hash === ancestor.hash);
}
