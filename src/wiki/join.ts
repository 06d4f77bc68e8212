// Growing the version graph: an edit becomes a child of its base, and two heads become one. No rights are checked here.
import { BadInput } from "../format/errors.ts";
import { FOSSIL_WIKI } from "../format/markup-type.ts";
import type { Repository } from "../repo/repository.ts";
import { Sight } from "../repo/sight.ts";
import {
  linkedChildren,
  newestVersion,
  parentsOf,
  type Version,
  versionByRid,
  versionsOf,
  type Wiki,
} from "../repo/wiki-versions.ts";
import type { Visibility, Writer } from "../repo/write.ts";
import { commonAncestors } from "./ancestors.ts";
import { combine, type Revision } from "./combine.ts";
import type { Merger } from "./merge/text.ts";
import { parseForkName } from "./names.ts";
import { isLive } from "./pages.ts";
import { type Content, compareVersions, type FullVersion, readVersion } from "./versions.ts";

export interface Edit extends Content {
  readonly name: string;
  /** The version that the author started from. Without one, the edit is a creation. */
  readonly base?: Version;
  readonly user: string;
  readonly comment?: string;
  readonly visibility: Visibility;
}

export interface Stored {
  readonly status: "saved" | "unchanged" | "merged" | "held";
  /** The page as it now stands; for a held edit, that edit. */
  readonly page: FullVersion;
  /** The authors of the edits that this one was merged with. */
  readonly mergedWith: readonly string[];
}

/** How far back to look for the authors to name, and for a creation that is being repeated. */
const RECENT_VERSIONS = 50;

/** Stores an edit as a child of its base and, if the page has moved on, merges it. One that adds nothing is not stored. */
export function storeEdit(writer: Writer, edit: Edit, merger: Merger): Stored {
  const { repo } = writer;
  const { name, visibility } = edit;
  const wiki = wikiFor(repo, visibility);
  const newest = newestVersion(wiki, name);
  // An author's new fork owes nothing to a closed one of the same name.
  const isFreshFork = newest?.isDeleted && parseForkName(name) && edit.base && edit.base.name !== name;
  const current = newest === undefined || isFreshFork ? undefined : readVersion(repo, newest);
  const base = edit.base ?? (isLive(current) ? undefined : current);
  const outcome = (status: Stored["status"], page: Version, mergedWith: string[] = []): Stored => ({
    status,
    page: readVersion(repo, page),
    mergedWith,
  });

  if (base !== undefined && hasContent(readVersion(repo, base), edit)) {
    return outcome("unchanged", base.visibility === "held" ? base : (current ?? base));
  }
  if (current !== undefined && base?.visibility !== "held" && hasContent(current, edit)) {
    return outcome("unchanged", current);
  }
  if (base === undefined && edit.text.trim() === "") {
    throw new BadInput("A new page needs some text.");
  }
  const twin = isFreshFork ? undefined : findTwin(wiki, edit, base);
  const draft = { ...edit, date: nextDate(repo, [name], base), parents: base === undefined ? [] : [base.hash] };
  if (visibility === "held") {
    return twin?.visibility === "public"
      ? outcome("unchanged", current ?? twin)
      : outcome("held", twin ?? addVersion(writer, draft));
  }
  const others = (): string[] => (current === undefined ? [] : authorsSince(wiki, current, base));
  if (twin !== undefined) {
    // Stock Fossil may have hidden the first save since.
    const mergedWith = others();
    const merged = current && joinHeads(writer, current, twin, merger);
    return merged === undefined ? outcome("unchanged", current ?? twin) : outcome("merged", merged, mergedWith);
  }
  const ancestors = current === undefined || base === undefined ? [] : commonAncestors(wiki, [current], [base]);
  if (current === undefined || ancestors.some(({ hash }) => hash === current.hash)) {
    return outcome("saved", addVersion(writer, draft));
  }
  const content = combine(wiki, ancestors, [current, draft], merger);
  if (hasContent(current, content) && edit.text.trim() !== "") {
    return outcome("unchanged", current);
  }
  const mergedWith = others();
  return outcome("merged", addMerge(writer, name, [current, addVersion(writer, draft)], content), mergedWith);
}

/** Merges a version into a page. The result is the page's new version; undefined if the page has it already. */
export function joinHeads(writer: Writer, page: Version, other: Version, merger: Merger): Version | undefined {
  const { repo } = writer;
  const wiki = wikiFor(repo, page.visibility);
  const ancestors = commonAncestors(wiki, [page], [other]);
  if (ancestors.some(({ hash }) => hash === other.hash)) {
    return undefined;
  }
  const [earlier, later] = [page, other].sort(compareVersions) as [Version, Version];
  const content = combine(wiki, ancestors, [readVersion(repo, earlier), readVersion(repo, later)], merger);
  return addMerge(writer, page.name, [earlier, later], content);
}

export function addVersion(writer: Writer, version: Revision & Omit<Edit, "base">): Version {
  const { name, text, date, user, comment, parents, visibility } = version;
  const mimetype = version.mimetype === FOSSIL_WIKI ? undefined : version.mimetype;
  const { rid } = writer.addArtifact({ kind: "wiki", name, text, mimetype, date, user, comment, parents }, visibility);
  return versionByRid(wikiFor(writer.repo, visibility), rid) as Version;
}

/** Fossil shows the version with the latest date, whatever its ancestry and whatever the clocks said. */
export function nextDate(repo: Repository, names: readonly string[], base?: Version): number {
  const wiki = { repo, sight: Sight.everything(repo) };
  const before = [...names.map((name) => versionsOf(wiki, name, 1)[0]), base];
  return Math.max(Date.now(), ...before.map((version) => (version?.date ?? 0) + 1));
}

/** Nothing in a merge comes from the clock or from who caused it, so every mirror makes the same artifact. */
function addMerge(writer: Writer, name: string, [earlier, later]: [Version, Version], content: Content): Version {
  return addVersion(writer, {
    ...content,
    name,
    date: later.date + 1,
    user: later.user,
    parents: [earlier.hash, later.hash],
    visibility: earlier.visibility === "public" && later.visibility === "public" ? "public" : "private",
  });
}

/** What is public is made from public versions only. */
export function wikiFor(repo: Repository, visibility: Visibility): Wiki {
  return { repo, sight: visibility === "public" ? Sight.public(repo) : Sight.everything(repo) };
}

function hasContent(version: Content, { text, mimetype }: Content): boolean {
  return version.text === text && (version.mimetype === mimetype || text === "");
}

/** The version that this same save made, if it has been sent before. */
function findTwin(wiki: Wiki, edit: Edit, base: Version | undefined): Version | undefined {
  const { repo } = wiki;
  const candidates = base === undefined ? versionsOf(wiki, edit.name, RECENT_VERSIONS) : linkedChildren(wiki, base);
  return candidates.find(
    (version) =>
      version.user === edit.user &&
      version.name === edit.name &&
      (version.visibility === "public" || version.visibility === edit.visibility) &&
      parentsOf(repo, version).join() === (base?.hash ?? "") &&
      hasContent(readVersion(repo, version), edit),
  );
}

export function authorsSince(wiki: Wiki, current: Version, base: Version | undefined): string[] {
  const since = versionsOf(wiki, current.name, RECENT_VERSIONS).filter(
    ({ date, visibility }) => date > (base ?? current).date && visibility !== "held",
  );
  return [...new Set([...since.reverse(), current].map(({ user }) => user))];
}
