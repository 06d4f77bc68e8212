// Finding authors' own forks. Every page view does, so this is apart from own-forks.ts, which loads all of merging.
import type { Version, Wiki } from "../repo/wiki-versions.ts";
import { formerNames } from "./lineage.ts";
import { FORK_PREFIX, forkName, parseForkName } from "./names.ts";
import { findPage, isLive, pagesUnder } from "./pages.ts";

/** An author's open fork of a page. It keeps the name that the page had when it began. */
export function findFork(wiki: Wiki, login: string, page: string): Version | undefined {
  return namesOf(wiki, page)
    .map((name) => findPage(wiki, forkName(login, name)))
    .find(isLive);
}

/** The open forks of one page, or of all. */
export function listForks(wiki: Wiki, page?: string): Version[] {
  const names = page === undefined ? undefined : namesOf(wiki, page);
  return pagesUnder(wiki, FORK_PREFIX).filter((fork) => {
    const target = parseForkName(fork.name)?.page;
    return target !== undefined && (names?.includes(target) ?? true);
  });
}

function namesOf(wiki: Wiki, name: string): string[] {
  const page = findPage(wiki, name);
  return page === undefined ? [name] : [page.name, ...formerNames(wiki, page)];
}
