// An author's own fork: a long rewrite, saved in steps under another name until it is ready.
import { NotFound } from "../format/errors.ts";
import { newestVersion, type Version, type Wiki } from "../repo/wiki-versions.ts";
import { Change, type Editor, type Outcome } from "./change.ts";
import { startingPoint } from "./edits.ts";
import { authorsSince, joinHeads, type Stored, wikiFor } from "./join.ts";
import { homeOf } from "./lineage.ts";
import { mergeTexts } from "./merge/text.ts";
import { forkName, parseForkName } from "./names.ts";
import { findFork } from "./open-forks.ts";
import { isLive, requirePage } from "./pages.ts";
import { isModerated, requireRight } from "./rights.ts";
import { type Save, saveWithin } from "./save.ts";
import { parentVersions, readVersion } from "./versions.ts";

/** `save.name` is the page. The base is a version of the page for the first step, and of the fork after that. */
export function saveToFork(editor: Editor, save: Save): Outcome {
  return Change.run(editor, (change) => {
    const { author } = editor.visitor;
    const name = findFork(editor, author, save.name)?.name ?? forkName(author, save.name);
    return saveWithin(change, { ...save, name });
  });
}

/** Merges a fork into its page, and closes it. If the merge has to wait for a moderator, the fork stays open. */
export function mergeFork(editor: Editor, name: string): Outcome {
  return Change.run(editor, (change) => {
    const { repo } = editor;
    const fork = readVersion(repo, startingPoint(editor, requirePage(editor, name)));
    const forked = parseForkName(fork.name)?.page;
    if (forked === undefined || fork.isDeleted) {
      throw new NotFound(`There is no open fork named "${name}".`);
    }
    requireRight(editor, fork.name);
    const left = versionLeft(editor, fork);
    const content = { name: left ? homeOf(editor, left) : forked, text: fork.text, mimetype: fork.mimetype };
    const wiki = wikiFor(repo, "public");
    const page = newestVersion(wiki, content.name);
    const join = (current: Version): Stored => {
      const mergedWith = current.hash === left?.hash ? [] : authorsSince(wiki, current, left);
      const merged = joinHeads(change.writer, current, fork, mergeTexts);
      const status = merged === undefined ? "unchanged" : mergedWith.length > 0 ? "merged" : "saved";
      return { status, page: readVersion(repo, merged ?? current), mergedWith };
    };
    const canJoin = page !== undefined && isLive(page) && fork.visibility === "public" && !isModerated(editor);
    const outcome = canJoin
      ? change.apply(content, () => join(page))
      : saveWithin(change, { ...content, base: left?.hash });
    if (outcome.status !== "held") {
      saveWithin(change, { name: fork.name, text: "", base: fork.hash, comment: `Merged into ${content.name}` });
    }
    return outcome;
  });
}

/** The version of the page that a fork started from; undefined if it is the draft of a new page. */
function versionLeft(wiki: Wiki, fork: Version): Version | undefined {
  let version: Version | undefined = fork;
  while (version?.name === fork.name) {
    version = version.isDeleted ? undefined : parentVersions(wiki, version)[0];
  }
  return version;
}
