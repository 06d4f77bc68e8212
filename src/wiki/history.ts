import { parentsOf, type Version, versionsOf, type Wiki } from "../repo/wiki-versions.ts";
import { isWithin, spansOf } from "./lineage.ts";
import { parseForkName } from "./names.ts";
import { compareVersions, findVersion } from "./versions.ts";

export interface HistoryEntry extends Version {
  /** Hashes, the primary one first. Not all need be in the history. */
  readonly parents: readonly string[];
}

/** Every version of a page, newest first: those under its former names, and the steps of forks merged into it, too. */
export function pageHistory(wiki: Wiki, page: Version): HistoryEntry[] {
  const found = new Map<string, Version>();
  for (const span of spansOf(wiki, page)) {
    for (const version of versionsOf(wiki, span.name).filter((each) => isWithin(each, span))) {
      found.set(version.hash, version);
    }
  }
  const entries: HistoryEntry[] = [];
  // Iterating a map also visits what is added on the way.
  for (const version of found.values()) {
    const parents = parentsOf(wiki.repo, version);
    entries.push({ ...version, parents });
    for (const hash of parents.filter((each) => !found.has(each))) {
      const parent = findVersion(wiki, hash);
      if (parent !== undefined && parent.movedTo === undefined && !leavesPage(version, parent, page)) {
        found.set(hash, parent);
      }
    }
  }
  return entries.sort(compareVersions).reverse();
}

/** A fork's own history stops where it left its page. */
function leavesPage(version: Version, parent: Version, page: Version): boolean {
  return parseForkName(page.name) !== undefined && parent.name !== version.name;
}
