// Saves whose text the program makes.
import { BadInput, Conflict } from "../format/errors.ts";
import { shortHash } from "../format/hash.ts";
import { FOSSIL_WIKI, MARKDOWN, type MarkupType } from "../format/markup-type.ts";
import { normalizeNewlines } from "../format/text.ts";
import { formatTime } from "../format/time.ts";
import type { Version } from "../repo/wiki-versions.ts";
import { Change, type Editor, type Outcome } from "./change.ts";
import { pageHistory } from "./history.ts";
import { followPointers, homeOf } from "./lineage.ts";
import { asText } from "./names.ts";
import { heldEdit, isLive, requirePage } from "./pages.ts";
import { saveWithin } from "./save.ts";
import { readVersion, requireVersion } from "./versions.ts";

/** If the page has been edited since `base`, the edit wins and the page stays. */
export function deletePage(editor: Editor, name: string, base?: string): Outcome {
  return Change.run(editor, (change) =>
    saveWithin(change, { name, text: "", base: base ?? requirePage(editor, name).hash }),
  );
}

/** Brings a deleted page back with the last text that it had. */
export function restorePage(editor: Editor, name: string): Outcome {
  return Change.run(editor, (change) => {
    const page = requirePage(editor, name);
    const last = page.isDeleted
      ? pageHistory(editor, page).find((version) => isLive(version) && version.visibility === "public")
      : page;
    if (last === undefined) {
      throw new Conflict(`The page "${name}" has no earlier text to restore.`);
    }
    const { text, mimetype } = readVersion(editor.repo, last);
    return saveWithin(change, { name, text, mimetype, base: page.hash, comment: `Restore ${shortHash(last.hash)}` });
  });
}

/** Saves an old version's text again. Edits made since `base` are kept; without one, all later edits are undone. */
export function revertPage(editor: Editor, hash: string, base?: string): Outcome {
  return Change.run(editor, (change) => {
    const old = requireVersion(editor, hash);
    if (old.visibility !== "public") {
      throw new Conflict(`Version ${shortHash(old.hash)} is ${old.visibility}, and a revert would publish it.`);
    }
    const { text, mimetype } = readVersion(editor.repo, old);
    const name = base === undefined ? homeOf(editor, old) : requireVersion(editor, base).name;
    const comment = `Revert to ${shortHash(old.hash)}`;
    return saveWithin(change, { name, text, mimetype, comment, base: base ?? requirePage(editor, name).hash });
  });
}

/** Adds a signed remark to the end of a page. */
export function appendToPage(editor: Editor, name: string, remark: string): Outcome {
  const addition = `${normalizeNewlines(remark).trimEnd()}\n`;
  if (addition.trim() === "") {
    throw new BadInput("There is no text to add.");
  }
  return Change.run(editor, (change) => {
    const { author } = editor.visitor;
    const page = readVersion(editor.repo, startingPoint(editor, followPointers(editor, requirePage(editor, name))));
    const isRepeat = page.user === author && page.text.endsWith(`\n\n${addition}`);
    const text = isRepeat ? page.text : `${page.text.trimEnd()}\n\n${signature(page.mimetype, author)}\n\n${addition}`;
    return saveWithin(change, { name: page.name, text, base: page.hash }, "append");
  });
}

/** The version that an editor's next change builds on: their own edit, if one waits for a moderator. */
export function startingPoint(editor: Editor, page: Version): Version {
  return heldEdit(editor, page.name, editor.visitor.login) ?? page;
}

function signature(mimetype: MarkupType, author: string): string {
  const line = (name: string): string => `On ${formatTime(Date.now())} UTC, ${name} added:`;
  if (mimetype === MARKDOWN) {
    return `---\n\n*${line(asText(author))}*`;
  }
  return mimetype === FOSSIL_WIKI ? `<hr><i>${line(asText(author))}</i>` : `---\n${line(author)}`;
}
