// Finding pages by name.
import { NotFound } from "../format/errors.ts";
import type { Repository } from "../repo/repository.ts";
import {
  heldVersions,
  newestVersion,
  newestVersions,
  storedNames,
  type Version,
  type Wiki,
} from "../repo/wiki-versions.ts";
import { isListed } from "./names.ts";

const MAX_NEAR_MATCHES = 10;
/** No stored name is longer, in any spelling. */
const MAX_SPELLING_LENGTH = 400;

/**
 * The version that readers see, which may be a deletion or a rename's pointer. Its `name` is the stored spelling.
 * It is a held version only if the page has no other.
 */
export function findPage(wiki: Wiki, name: string): Version | undefined {
  const stored = (spelling: string): Version | undefined =>
    newestVersion(wiki, spelling) ?? heldVersions(wiki, spelling)[0];
  const exact = stored(name);
  if (exact?.isDeleted === false) {
    return exact;
  }
  const others = otherSpellings(wiki.repo, name).flatMap((spelling) => stored(spelling) ?? []);
  return others.find((page) => !page.isDeleted) ?? exact ?? others[0];
}

export function requirePage(wiki: Wiki, name: string): Version {
  const page = findPage(wiki, name);
  if (page === undefined) {
    throw new NotFound(`There is no wiki page named "${name}".`);
  }
  return page;
}

/** Whether a link to the name leads somewhere. */
export function pageExists(wiki: Wiki, name: string): boolean {
  return findPage(wiki, name)?.isDeleted === false;
}

/** Whether a version is a page in its own right: neither a deletion nor a pointer. */
export function isLive(version: Version | undefined): boolean {
  return version !== undefined && !version.isDeleted && version.movedTo === undefined;
}

/** An author's latest edit that waits for a moderator. */
export function heldEdit(wiki: Wiki, name: string, login: string | undefined): Version | undefined {
  return heldVersions(wiki, name).find((version) => version.user === login);
}

/** In the order of their names, without forks and records. `all` adds deleted pages and pointers. */
export function listPages(wiki: Wiki, { all = false } = {}): Version[] {
  return newestVersions(wiki, "").filter((page) => isListed(page.name) && (all || isLive(page)));
}

/** The pages whose names start with a prefix, forks and records included. */
export function pagesUnder(wiki: Wiki, prefix: string): Version[] {
  return newestVersions(wiki, prefix).filter(isLive);
}

/** The pages whose names differ from this one only in case, accents, or the way that words are parted. */
export function nearMatches(wiki: Wiki, name: string): string[] {
  const wanted = fold(name);
  return storedNames(wiki.repo, "")
    .filter((other) => other !== name && fold(other) === wanted && isListed(other) && pageExists(wiki, other))
    .slice(0, MAX_NEAR_MATCHES);
}

function fold(name: string): string {
  return name
    .normalize("NFKD")
    .replace(/[\p{M}\s_-]+/gu, "")
    .toUpperCase();
}

/** Grows the spellings a letter at a time, and keeps those that some stored name starts with. */
function otherSpellings(repo: Repository, name: string): string[] {
  if (/^[ -~]*$/.test(name) || name.length > MAX_SPELLING_LENGTH) {
    return [];
  }
  let starts = [""];
  for (const letter of name.normalize("NFC").match(/\P{M}\p{M}*|\p{M}+/gu) ?? []) {
    const spellings = spellingsOf(letter);
    starts = starts.flatMap((start) => spellings.map((spelling) => start + spelling));
    if (spellings.length > 1) {
      starts = starts.filter((start) => storedNames(repo, start, 1).length > 0);
    }
    if (starts.length === 0) {
      break;
    }
  }
  return starts.filter((spelling) => spelling !== name);
}

/** Composed, decomposed, or composed but for one mark, as some keyboards type it. */
function spellingsOf(letter: string): string[] {
  const parts = [...letter.normalize("NFD")];
  const partial = parts.map((mark, index) => parts.toSpliced(index, 1).join("").normalize("NFC") + mark);
  return [...new Set([letter, parts.join(""), ...partial])].filter((spelling) => spelling.normalize("NFC") === letter);
}
