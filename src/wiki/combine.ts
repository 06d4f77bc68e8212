// What two versions of a page say together. All of it depends on the versions and their ancestry alone.
import { MAX_PAGE_BYTES } from "../format/limits.ts";
import { contains } from "../format/substring.ts";
import type { Version, Wiki } from "../repo/wiki-versions.ts";
import { commonAncestors } from "./ancestors.ts";
import type { Author } from "./merge/clashes.ts";
import type { Merger, Side } from "./merge/text.ts";
import { type Content, findVersion, readVersion } from "./versions.ts";

/** A version, or an edit that is about to become one. */
export interface Revision extends Content, Author {
  readonly parents: readonly string[];
}

/** Past this much merging of ancestors for one merge of heads, the newest ancestor stands for the others. */
const MAX_ANCESTOR_MERGES = 32;
const MAX_ANCESTOR_LENGTH = MAX_PAGE_BYTES;
/** How many versions and characters are searched, for each side of a merge, to find who wrote its clashing passages. */
const MAX_AUTHOR_SEARCH = 200;
const MAX_AUTHOR_SEARCH_LENGTH = 4 * MAX_PAGE_BYTES;

/** `ancestors` are the nearest that the two have in common, earliest first. */
export function combine(
  wiki: Wiki,
  ancestors: readonly Version[],
  sides: readonly [earlier: Revision, later: Revision],
  merger: Merger,
): Content {
  let ancestorMerges = 0;
  let ancestorLength = 0;
  const mayMerge = ({ text }: Content): boolean => {
    ancestorLength += text.length;
    return ++ancestorMerges <= MAX_ANCESTOR_MERGES && ancestorLength <= MAX_ANCESTOR_LENGTH;
  };

  const merge = (bases: readonly Version[], earlier: Revision, later: Revision): Content => {
    const base = baseOf(bases);
    const since = bases[0]?.date ?? Number.NEGATIVE_INFINITY;
    const mimetype = later.mimetype === base?.mimetype ? earlier.mimetype : later.mimetype;
    // To delete a page is no comment on an edit that one has not seen, so the edit brings the whole page back.
    const [survivor, other] = earlier.text.trim() === "" ? [later, earlier] : [earlier, later];
    if (other.text.trim() === "") {
      return { text: survivor.text === base?.text ? other.text : survivor.text, mimetype };
    }
    return { text: merger(base?.text ?? "", sideOf(wiki, earlier, since), sideOf(wiki, later, since)), mimetype };
  };

  const baseOf = (bases: readonly Version[]): Revision | undefined => {
    let merged: Revision | undefined;
    for (const [index, version] of bases.entries()) {
      const next = readVersion(wiki.repo, version);
      merged =
        merged === undefined || !mayMerge(next)
          ? next
          : { ...next, parents: [], ...merge(commonAncestors(wiki, bases.slice(0, index), [version]), merged, next) };
    }
    return merged;
  };

  return merge(ancestors, ...sides);
}

/** The newest version of a side is often someone else's edit to another part, so a passage is traced to its author. */
function sideOf(wiki: Wiki, head: Revision, since: number): Side {
  let searched = 0;
  let searchedLength = 0;
  const maySearch = (): boolean => searched < MAX_AUTHOR_SEARCH && searchedLength < MAX_AUTHOR_SEARCH_LENGTH;
  const authorOf = (passage: string, original: string): Author => {
    const hasChange = (version: Version): boolean => {
      const text = `${readVersion(wiki.repo, version).text}\n`;
      searchedLength += text.length;
      return contains(text, passage) && (contains(passage, original) || !contains(text, original));
    };
    let author = head;
    while (maySearch()) {
      searched++;
      const source = author.parents
        .flatMap((hash) => findVersion(wiki, hash) ?? [])
        .find((parent) => parent.date > since && maySearch() && hasChange(parent));
      if (source === undefined) {
        break;
      }
      author = readVersion(wiki.repo, source);
    }
    return author;
  };
  return { text: head.text, user: head.user, date: head.date, authorOf };
}
