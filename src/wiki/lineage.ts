// A page keeps its identity across renames. The pointers that they leave say which name it had when.
import { Sight } from "../repo/sight.ts";
import { firstVersionSince, parentsOf, pointersAround, type Version, type Wiki } from "../repo/wiki-versions.ts";
import { findPage } from "./pages.ts";

/** The time for which a page had one name. Both dates belong to it. */
export interface Span {
  readonly name: string;
  readonly from: number;
  readonly until: number;
}

/** The names of a version's page, from the one that it has in that version back to the first. */
export function spansOf(wiki: Wiki, version: Version): Span[] {
  const spans: Span[] = [];
  let { name, date } = version;
  let until = Number.POSITIVE_INFINITY;
  for (;;) {
    const start = pointersAround(wiki, name).findLast((pointer) =>
      pointer.name === name ? pointer.date < date : pointer.date <= date && isRename(wiki, pointer),
    );
    if (start === undefined || start.name === name) {
      return [...spans, { name, from: start === undefined ? Number.NEGATIVE_INFINITY : start.date + 1, until }];
    }
    spans.push({ name, from: start.date, until });
    name = start.name;
    date = start.date - 1;
    until = date;
  }
}

export function isWithin({ name, date }: Version, span: Span): boolean {
  return name === span.name && date >= span.from && date <= span.until;
}

/** Latest first. */
export function formerNames(wiki: Wiki, page: Version): string[] {
  return [...new Set(spansOf(wiki, page).map(({ name }) => name))].filter((name) => name !== page.name);
}

/** The name that a version's page has now. */
export function homeOf(wiki: Wiki, version: Version): string {
  let { name, date } = version;
  for (;;) {
    const move = pointersAround(wiki, name).find((pointer) => pointer.name === name && pointer.date > date);
    if (move?.movedTo === undefined) {
      return name;
    }
    name = move.movedTo;
    date = move.date;
  }
}

/** Whether a version's page has had a name at some time since that version. */
export function hasBeenNamed(wiki: Wiki, version: Version, name: string): boolean {
  const home = homeOf(wiki, version);
  return (
    [home, version.name].some((known) => known.normalize() === name.normalize()) ||
    homeOf(wiki, { ...version, name }) === home
  );
}

/** The page that a pointer leads to, through any later renames. Any other version leads to itself. */
export function followPointers(wiki: Wiki, page: Version): Version {
  const target = page.movedTo === undefined ? undefined : findPage(wiki, homeOf(wiki, { ...page, name: page.movedTo }));
  return target === undefined || target.movedTo !== undefined ? page : target;
}

/** The hash of the page's first version. */
export function recidOf(wiki: Wiki, page: Version): string {
  const { name, from } = spansOf(wiki, page).at(-1) as Span;
  return (firstVersionSince({ ...wiki, sight: Sight.public(wiki.repo) }, name, from) ?? page).hash;
}

/** A pointer with two parents only repeats an earlier one, over an edit that arrived late. */
function isRename({ repo }: Wiki, pointer: Version): boolean {
  return parentsOf(repo, pointer).length < 2;
}
