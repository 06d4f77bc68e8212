// Forks that nobody chose: heads that stock Fossil, or a mirror, wrote beside each other.
import { Conflict } from "../format/errors.ts";
import { DAY_MS } from "../format/time.ts";
import {
  lacksAncestors,
  linkedChildren,
  newestVersion,
  pointersAround,
  type Version,
  versionByRid,
  type Wiki,
} from "../repo/wiki-versions.ts";
import type { Writer } from "../repo/write.ts";
import { commonAncestors } from "./ancestors.ts";
import { Change, type Editor, type Outcome } from "./change.ts";
import { hiddenHeads } from "./heads.ts";
import { joinHeads, type Stored, wikiFor } from "./join.ts";
import { followPointers, homeOf, spansOf } from "./lineage.ts";
import { type Merger, mergeTexts } from "./merge/text.ts";
import { RECORD_PREFIX } from "./names.ts";
import { isLive, requirePage } from "./pages.ts";
import { addPointer } from "./pointer.ts";
import { requireRight, requireUnmoderated } from "./rights.ts";
import { readVersion } from "./versions.ts";

/** The rules for merging the record that a page holds, if they are known. Records are never merged as text. */
export type RecordMergers = (page: string) => Merger | undefined;

/** An older head is history that is being imported, not an edit that was lost. */
const MAX_HEAD_AGE_MS = 90 * DAY_MS;

/** Merges into a page every edit that it hides. */
export function mergeHiddenHeads(editor: Editor, name: string): Outcome {
  return Change.run(editor, (change) => {
    const page = followPointers(editor, requirePage(editor, name));
    requireRight(editor, page.name);
    requireUnmoderated(editor, "merge hidden edits");
    if (page.visibility !== "public") {
      throw new Conflict(`The newest version of "${page.name}" is ${page.visibility}, and cannot be merged.`);
    }
    const heads = hiddenHeads(editor, page);
    const merged = readVersion(editor.repo, joinAll(change.writer, page, heads, mergeTexts));
    const stored: Stored = {
      status: merged.hash === page.hash ? "unchanged" : "merged",
      page: merged,
      mergedWith: [...new Set(heads.map(({ user }) => user))],
    };
    return change.apply(merged, () => stored);
  });
}

/** Merges the pages that newly received artifacts have left forked. Records are left as they are without a merger. */
export function mergeAfterPush(writer: Writer, rids: Iterable<number>, recordMergers?: RecordMergers): void {
  const wiki = wikiFor(writer.repo, "public");
  const names = new Set([...rids].flatMap((rid) => versionByRid(wiki, rid)?.name ?? []));
  const isRecent = (head: Version): boolean => Date.now() - head.date < MAX_HEAD_AGE_MS;
  for (const name of names) {
    const merger = name.startsWith(RECORD_PREFIX) ? recordMergers?.(name) : mergeTexts;
    const page = followPointers(wiki, newestVersion(wiki, name) as Version);
    if (merger === undefined || spansOf(wiki, page).some((span) => lacksAncestors(wiki.repo, span.name))) {
      continue;
    }
    const merged = joinAll(writer, page, hiddenHeads(wiki, page).filter(isRecent), merger);
    if (isRecent(merged)) {
      forwardLateEdit(writer, wiki, merged);
    }
  }
}

function joinAll(writer: Writer, page: Version, heads: readonly Version[], merger: Merger): Version {
  return heads.reduce((merged, head) => joinHeads(writer, merged, head, merger) ?? merged, page);
}

/** An edit made where a rename was not yet known covers the pointer. It goes to the new name, under a new pointer. */
function forwardLateEdit(writer: Writer, wiki: Wiki, edit: Version): void {
  const { name, date, user } = edit;
  const pointer = pointersAround(wiki, name).findLast((each) => each.name === name);
  if (pointer?.movedTo === undefined || pointer.hash === edit.hash || linkedChildren(wiki, pointer).length > 0) {
    return;
  }
  const home = newestVersion(wiki, homeOf(wiki, { ...pointer, name: pointer.movedTo }));
  if (home !== undefined && home.name !== name && isLive(home) && commonAncestors(wiki, [pointer], [edit]).length > 0) {
    joinHeads(writer, home, edit, mergeTexts);
    addPointer(writer, { name, movedTo: home.name, date: date + 1, user, parents: [pointer.hash, edit.hash] });
  }
}
