import { BadInput, TooLarge } from "../format/errors.ts";
import { shortHash } from "../format/hash.ts";
import { MAX_MERGED_PAGE_BYTES, MAX_PAGE_BYTES } from "../format/limits.ts";
import { MARKDOWN, type MarkupType } from "../format/markup-type.ts";
import { normalizeNewlines } from "../format/text.ts";
import type { Version } from "../repo/wiki-versions.ts";
import type { Visibility } from "../repo/write.ts";
import { Change, type Editor, type Outcome } from "./change.ts";
import { type Stored, storeEdit } from "./join.ts";
import { hasBeenNamed, homeOf } from "./lineage.ts";
import { mergeTexts } from "./merge/text.ts";
import { parseForkName } from "./names.ts";
import { findPage } from "./pages.ts";
import { type Action, isModerated } from "./rights.ts";
import { findVersion, readVersion } from "./versions.ts";

export interface Save {
  readonly name: string;
  /** An empty text deletes the page. */
  readonly text: string;
  /** The hash of the version that the text was made from. Without one, the save is a creation. */
  readonly base?: string;
  /** By default that of the base or the page, or else Markdown. */
  readonly mimetype?: MarkupType;
  readonly comment?: string;
}

const MAX_COMMENT_LENGTH = 1000;

/** Saves a text, merged with whatever has happened to the page since its base, a rename included. */
export function savePage(editor: Editor, save: Save): Outcome {
  return Change.run(editor, (change) => saveWithin(change, save));
}

/** The same, as one step of a larger change. */
export function saveWithin(change: Change, save: Save, action: Action = "edit"): Outcome {
  const { editor, writer } = change;
  const base = save.base ? requireBase(editor, save.base) : undefined;
  const page = findPage(editor, save.name);
  const name = destination(editor, page?.name ?? save.name, base);
  const previous = base ?? page;
  const before = previous && readVersion(editor.repo, previous);
  const edit = {
    name,
    base,
    text: checkedText(save.text, before?.text ?? ""),
    mimetype: save.mimetype ?? before?.mimetype ?? MARKDOWN,
    comment: checkedComment(save.comment),
    user: editor.visitor.author,
    visibility: visibilityOf(editor, base),
  };
  return change.apply(edit, () => checkedMerge(storeEdit(writer, edit, mergeTexts)), action);
}

function requireBase(editor: Editor, hash: string): Version {
  const base = findVersion(editor, hash);
  if (base === undefined) {
    throw new BadInput(`The edit starts from version "${shortHash(hash)}", which is not in this wiki.`);
  }
  return base;
}

/** An edit follows its page to a new name, and may cross between a page and a fork. */
function destination(editor: Editor, name: string, base: Version | undefined): string {
  if (base === undefined || (parseForkName(name) === undefined) !== (parseForkName(base.name) === undefined)) {
    return name;
  }
  const home = homeOf(editor, base);
  if (!hasBeenNamed(editor, base, name)) {
    throw new BadInput(`Version ${shortHash(base.hash)} belongs to the page "${home}", not to "${name}".`);
  }
  return home;
}

/** A text that was made from a hidden one is as hidden. */
function visibilityOf(editor: Editor, base: Version | undefined): Visibility {
  if (base !== undefined && base.visibility !== "public") {
    return base.visibility;
  }
  return isModerated(editor) ? "held" : "public";
}

/** A merge can take a page past the limit. It may then still be edited, as long as it does not grow. */
function checkedText(text: string, before: string): string {
  const clean = normalizeNewlines(asStored(text));
  const bytes = Buffer.byteLength(clean);
  if (bytes > Math.max(MAX_PAGE_BYTES, Buffer.byteLength(before))) {
    throw new TooLarge(`The text is too large: it has ${bytes} bytes, and a page can have ${MAX_PAGE_BYTES}.`);
  }
  if (clean.includes("\0")) {
    throw new BadInput("The text holds a NUL character, at which Fossil would cut it short.");
  }
  return clean.trim() === "" ? "" : clean;
}

/** Without this, a few saves from old bases could double a page again and again. Throwing undoes the save. */
function checkedMerge(stored: Stored): Stored {
  if (stored.status === "merged" && Buffer.byteLength(stored.page.text) > MAX_MERGED_PAGE_BYTES) {
    throw new TooLarge(
      `Merged with the other edits, the page would have more than ${MAX_MERGED_PAGE_BYTES} bytes. Edit its newest version.`,
    );
  }
  return stored;
}

function checkedComment(comment = ""): string | undefined {
  if (comment.length > MAX_COMMENT_LENGTH) {
    throw new TooLarge(`The comment is too long: it can have ${MAX_COMMENT_LENGTH} characters.`);
  }
  return comment.replace(/[\s\p{Cc}]+/gu, " ").trim() || undefined;
}

/** Half of a surrogate pair cannot be stored, and a repeated save must compare equal to what was. */
function asStored(text: string): string {
  return Buffer.from(text).toString();
}
