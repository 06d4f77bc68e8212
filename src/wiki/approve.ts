// A moderator's decision on a held version of a page.
import { NotFound } from "../format/errors.ts";
import { approve, reject } from "../repo/moderation.ts";
import { linkedChildren, newestVersion, type Version, versionByRid, type Wiki } from "../repo/wiki-versions.ts";
import type { Writer } from "../repo/write.ts";
import { isAncestor } from "./ancestors.ts";
import { joinHeads, wikiFor } from "./join.ts";
import { homeOf } from "./lineage.ts";
import { mergeTexts } from "./merge/text.ts";
import { RECORD_PREFIX } from "./names.ts";
import { compareVersions, parentVersions } from "./versions.ts";

/** Publishes a held version, with the held ones that it builds on, and merges it with what has been saved meanwhile. */
export function approveEdit(writer: Writer, rid: number): void {
  const { repo } = writer;
  const chain = heldChain(wikiFor(repo, "held"), rid, parentVersions);
  const edit: Version = { ...(chain[0] as Version), visibility: "public" };
  const wiki = wikiFor(repo, "public");
  const page = newestVersion(wiki, homeOf(wiki, edit));
  for (const { hash } of chain.sort(compareVersions)) {
    approve(writer, hash);
  }
  if (page === undefined || edit.name.startsWith(RECORD_PREFIX)) {
    return;
  }
  if (!(page.name === edit.name && page.date < edit.date && isAncestor(wiki, page, edit))) {
    joinHeads(writer, page, edit, mergeTexts);
  }
}

/** Deletes a held version, with the held ones that build on it and so contain it. */
export function rejectEdit(writer: Writer, rid: number): void {
  const chain = heldChain(wikiFor(writer.repo, "held"), rid, linkedChildren);
  for (const { hash } of chain.sort(compareVersions).reverse()) {
    reject(writer, hash);
  }
}

/** A held version, and then all those that can be reached from it through held ones. */
function heldChain(wiki: Wiki, rid: number, next: (wiki: Wiki, version: Version) => Version[]): Version[] {
  const first = versionByRid(wiki, rid);
  if (first?.visibility !== "held") {
    throw new NotFound("That edit is not waiting for a moderator.");
  }
  const chain = new Map([[first.hash, first]]);
  for (const version of chain.values()) {
    for (const other of next(wiki, version).filter(({ visibility }) => visibility === "held")) {
      chain.set(other.hash, other);
    }
  }
  return [...chain.values()];
}
