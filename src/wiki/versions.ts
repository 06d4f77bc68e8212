// Finding and reading single versions.
import { BadInput, NotFound } from "../format/errors.ts";
import { isHashPrefix } from "../format/hash.ts";
import { FOSSIL_WIKI, MARKDOWN, type MarkupType, markupTypeOf, PLAIN_TEXT } from "../format/markup-type.ts";
import { normalizeNewlines } from "../format/text.ts";
import type { Repository } from "../repo/repository.ts";
import { parentsOf, type Version, versionsByHash, type Wiki } from "../repo/wiki-versions.ts";

export interface Content {
  /** With LF line endings, whatever is stored. */
  readonly text: string;
  readonly mimetype: MarkupType;
}

export interface FullVersion extends Version, Content {
  readonly comment?: string;
  /** Hashes. Some may name versions that are hidden, or that have not reached this repository. */
  readonly parents: readonly string[];
}

const MARKUP_NAMES = new Map<string, MarkupType>([
  ...[MARKDOWN, "text/markdown", "markdown"].map((name) => [name, MARKDOWN] as const),
  ...[FOSSIL_WIKI, "fossil", "wiki"].map((name) => [name, FOSSIL_WIKI] as const),
  ...[PLAIN_TEXT, "plain"].map((name) => [name, PLAIN_TEXT] as const),
]);

export function readVersion(repo: Repository, version: Version): FullVersion {
  const { text, mimetype, comment, parents } = repo.blobs.artifact(version.rid, "wiki");
  return { ...version, text: normalizeNewlines(text), mimetype: markupTypeOf(mimetype), comment, parents };
}

/** A markup type as a program names it: in full, or by one of Fossil's short names. */
export function parseMarkupType(name: string | undefined): MarkupType | undefined {
  const type = name ? MARKUP_NAMES.get(name.toLowerCase()) : undefined;
  if (name && type === undefined) {
    throw new BadInput(`The mimetype must be ${MARKDOWN}, ${FOSSIL_WIKI} or ${PLAIN_TEXT}, not "${name}".`);
  }
  return type;
}

/** By its hash, or the start of it. */
export function findVersion(wiki: Wiki, hash: string): Version | undefined {
  const matches = isHashPrefix(hash) ? versionsByHash(wiki, hash.toLowerCase()) : [];
  if (matches.length > 1) {
    throw new BadInput(`More than one version has a hash that starts with ${hash}.`);
  }
  return matches[0];
}

export function requireVersion(wiki: Wiki, hash: string): Version {
  const version = findVersion(wiki, hash);
  if (version === undefined) {
    throw new NotFound(`There is no version "${hash}" of a wiki page.`);
  }
  return version;
}

/** The parents that are here and can be seen. */
export function parentVersions(wiki: Wiki, version: Version): Version[] {
  return parentsOf(wiki.repo, version).flatMap((hash) => findVersion(wiki, hash) ?? []);
}

/** Earliest first, in an order that is the same in every copy of the repository. */
export function compareVersions(a: Version, b: Version): number {
  return a.date - b.date || Number(a.hash > b.hash) - Number(a.hash < b.hash);
}
