// From an edited text to a check-in.
import { BadInput, Conflict, Denied, NotFound, TooLarge } from "../../format/errors.ts";
import { shortHash } from "../../format/hash.ts";
import { MAX_PAGE_BYTES } from "../../format/limits.ts";
import { decodeText, isBinary, normalizeNewlines } from "../../format/text.ts";
import { encodeLike, isRewritable } from "../../format/text-style.ts";
import type { BlobRef } from "../../repo/blobs.ts";
import { branchOf, successorsOf } from "../../repo/branch-tip.ts";
import { commit } from "../../repo/commit.ts";
import { filesOf } from "../../repo/files.ts";
import { write } from "../../repo/write.ts";
import { countClashes } from "../../wiki/merge/clashes.ts";
import { mergeTexts } from "../../wiki/merge/text.ts";
import type { Visit } from "../visit.ts";
import { editableGlobs, mayEditFile } from "./rights.ts";

export interface FileEdit {
  readonly path: string;
  /** The check-in that the text was taken from. */
  readonly base: BlobRef;
  readonly text: string;
  readonly comment: string;
}

export interface CheckedIn {
  /** The new check-in or, if the edit changed nothing, the latest. */
  readonly checkin: BlobRef;
  readonly isNew: boolean;
  /** Who else had changed the file. */
  readonly mergedWith: readonly string[];
  readonly newClashes: number;
}

/** A file that the visitor may edit, and that an editor would not damage. */
export function readEditable(visit: Visit, checkin: BlobRef, path: string): { bytes: Buffer; text: string } {
  const { repo } = visit;
  if (!mayEditFile(visit, path)) {
    throw new Denied(
      `"${path}" is not among the files that the setting fileedit-glob allows (${editableGlobs(visit) || "none"}).`,
    );
  }
  const file = filesOf(repo, checkin.rid).get(path);
  if (file === undefined) {
    throw new NotFound(`There is no file "${path}" in check-in ${shortHash(checkin.hash)}.`);
  }
  if ((repo.blobs.find(file.hash)?.size ?? 0) > MAX_PAGE_BYTES) {
    throw new TooLarge(`"${path}" is too large to edit here: the limit is ${MAX_PAGE_BYTES} bytes.`);
  }
  const bytes = repo.blobs.read(file.hash);
  if (file.permissions === "l" || isBinary(bytes) || !isRewritable(bytes)) {
    throw new BadInput(
      `"${path}" is ${file.permissions === "l" ? "a symbolic link" : "not text in any one encoding"}.`,
    );
  }
  return { bytes, text: normalizeNewlines(decodeText(bytes)) };
}

/** Checks the edit in at the end of its branch, merged with what has happened to the file since its base. */
export function checkInEdit(visit: Visit, { path, base, text, comment }: FileEdit): CheckedIn {
  const { repo, visitor } = visit;
  return write(repo, visit.sender, (writer) => {
    const before = readEditable(visit, base, path);
    const successors = successorsOf(repo, base, path);
    const tip = successors.find(({ isLeaf, isClosed }) => isLeaf && !isClosed);
    if (tip === undefined) {
      throw new Conflict(`The branch "${branchOf(repo, base)}" is closed.`);
    }
    if (!filesOf(repo, tip.rid).has(path)) {
      throw new Conflict(`"${path}" has been renamed or removed on "${branchOf(repo, base)}" since the edit began.`);
    }
    const current = readEditable(visit, tip, path);
    const others = successors.filter(({ rid, changesFile }) => changesFile && rid !== base.rid);
    const user = visitor.author;
    const theirs = { ...(others[0] ?? tip), text: current.text };
    const hasMoved = current.text !== before.text;
    const merged = hasMoved ? mergeTexts(before.text, theirs, { text, user, date: Date.now() }) : text;
    const isNew = merged !== current.text;
    const changed = [{ path, content: encodeLike(current.bytes, merged) }];
    return {
      checkin: isNew ? commit(writer, { parent: tip.hash, comment, user, changed }) : tip,
      isNew,
      mergedWith: hasMoved ? [...new Set(others.map((other) => other.user))] : [],
      newClashes: hasMoved ? Math.max(0, countClashes(merged) - countClashes(text)) : 0,
    };
  });
}
