import { BadInput, Conflict, NotFound } from "../format/errors.ts";
import { rewritePageLinks } from "../markup/page-links.ts";
import { attachmentsOfPage } from "../repo/wiki-attachments.ts";
import { newestVersion, type Version } from "../repo/wiki-versions.ts";
import { Change, type Editor } from "./change.ts";
import { addVersion, nextDate, wikiFor } from "./join.ts";
import { followPointers } from "./lineage.ts";
import { linksTo } from "./links.ts";
import { isListed } from "./names.ts";
import { findPage, isLive, requirePage } from "./pages.ts";
import { addPointer } from "./pointer.ts";
import { mayChange, requireRight, requireUnmoderated } from "./rights.ts";
import { saveWithin } from "./save.ts";
import { type FullVersion, readVersion } from "./versions.ts";

export interface Rename {
  readonly from: string;
  readonly to: string;
  readonly rewriteLinks?: boolean;
}

export interface Renamed {
  readonly page: FullVersion;
  /** The pages whose links now use the new name. */
  readonly rewritten: readonly string[];
  /** Those that link to the old name, and that the editor may not change. */
  readonly skipped: readonly string[];
}

/** Starts the new name from the page's newest version, and leaves a pointer under the old one. */
export function renamePage(editor: Editor, { from, to, rewriteLinks }: Rename): Renamed {
  // Bringing the link graph up to date can take a while, so it is done before the write lock is taken.
  const linking = rewriteLinks ? linksTo(editor, from) : [];
  return Change.run(editor, (change) => {
    const { name } = requirePage(editor, from);
    renameWithin(change, name, to);
    const rewritten: string[] = [];
    const skipped: string[] = [];
    for (const source of rewriteLinks ? [to, ...linking] : []) {
      const page = readVersion(editor.repo, newestVersion(wikiFor(editor.repo, "public"), source) as Version);
      const text = rewritePageLinks(page.text, page.mimetype, name, to);
      if (text === page.text) {
        continue;
      }
      const isAllowed = mayChange(editor, source);
      if (isAllowed) {
        saveWithin(change, { name: source, text, base: page.hash, comment: `Link to ${to}, formerly ${name}` });
      }
      (isAllowed ? rewritten : skipped).push(source);
    }
    return { page: readVersion(editor.repo, requirePage(editor, to)), rewritten, skipped };
  });
}

/** The rename alone, as one step of a larger change. Returns the first version under the new name. */
export function renameWithin(change: Change, from: string, to: string): FullVersion {
  const { editor, writer } = change;
  const old = readVersion(editor.repo, requireMovable(editor, from, to));
  const displaced = findPage(editor, to);
  const isPointerBack = displaced?.movedTo !== undefined && followPointers(editor, displaced).hash === old.hash;
  if (displaced !== undefined && !displaced.isDeleted && !isPointerBack) {
    throw new Conflict(`The name "${to}" is taken.`);
  }
  const user = editor.visitor.author;
  const date = nextDate(editor.repo, [old.name, to]);
  const parents = isPointerBack ? [old.hash, displaced.hash] : [old.hash];
  const start = { name: to, text: old.text, mimetype: old.mimetype, comment: `Rename from ${old.name}` };
  const outcome = change.apply(start, () => {
    const page = addVersion(writer, { ...start, user, date, parents, visibility: "public" });
    addPointer(writer, { name: old.name, movedTo: to, user, date, parents: [old.hash] });
    return { status: "saved", page: readVersion(editor.repo, page), mergedWith: [] };
  });
  carryAttachments(change, old.name, to, date);
  return outcome.page;
}

function requireMovable(editor: Editor, from: string, to: string): Version {
  const page = requirePage(editor, from);
  if (!isListed(page.name) || !isListed(to)) {
    throw new BadInput('Names that start with "fork/" or "record/" are reserved, and take no part in renames.');
  }
  requireRight(editor, page.name);
  requireRight(editor, to);
  requireUnmoderated(editor, "rename a page");
  if (page.isDeleted) {
    throw new NotFound(`The page "${page.name}" has been deleted.`);
  }
  if (!isLive(page)) {
    throw new Conflict(`The page "${page.name}" has already been renamed to "${page.movedTo}".`);
  }
  if (page.visibility !== "public") {
    throw new Conflict(`The newest version of "${page.name}" is ${page.visibility}, and a rename would publish it.`);
  }
  return page;
}

/** They stay under the old name too, because addresses in this and other texts name it. */
function carryAttachments({ editor, writer }: Change, from: string, to: string, date: number): void {
  const wiki = wikiFor(editor.repo, "public");
  const carried = attachmentsOfPage(wiki, from);
  const present = new Map(attachmentsOfPage(wiki, to).map(({ filename, source }) => [filename, source]));
  for (const { filename, source, comment, user } of carried) {
    if (present.get(filename) !== source) {
      const details = { comment: comment ?? undefined, user: user ?? undefined };
      writer.addArtifact({ kind: "attachment", date, target: to, filename, source, ...details });
    }
    present.delete(filename);
  }
  // What is left belonged to a page that once had the name.
  for (const filename of present.keys()) {
    writer.addArtifact({ kind: "attachment", date, target: to, filename, user: editor.visitor.author });
  }
}
