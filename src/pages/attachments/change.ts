// Adding and deleting attachments.
import { BadInput, Conflict, TooLarge } from "../../format/errors.ts";
import { MAX_ATTACHMENT_BYTES } from "../../format/limits.ts";
import { suffixOf } from "../../format/mime.ts";
import { attachmentHistory, type Target, targetKind } from "../../repo/attachments.ts";
import { Sight } from "../../repo/sight.ts";
import { type Visibility, type Writer, write } from "../../repo/write.ts";
import type { Upload } from "../../web/params.ts";
import { json, type Response, redirect } from "../../web/response.ts";
import { encodeQuery } from "../../web/urls.ts";
import { isListed } from "../../wiki/names.ts";
import { pageExists } from "../../wiki/pages.ts";
import { isModerated, requireRight } from "../../wiki/rights.ts";
import { withMessage } from "../message.ts";
import type { Visit } from "../visit.ts";
import { isImage } from "./send.ts";
import { requireAttachment, requireTarget, targetQuery } from "./target.ts";

const MAX_FILENAME_BYTES = 255;
const MAX_COMMENT_LENGTH = 1000;

/** POST /attachadd, with the file `f` and a `comment`. It replaces any file of that name. */
export function upload(visit: Visit): Response {
  const target = writableTarget(visit);
  const file = checkedUpload(visit);
  const filename = write(visit.repo, visit.sender, (writer) => attach(visit, writer, target, file));
  return backToList(visit, target, `Attached ${filename}.`);
}

/** POST /editor/attach: the same for a pasted file, which never replaces another. Every pasted image has one name. */
export function uploadFromEditor(visit: Visit): Response {
  const target = writableTarget(visit);
  const file = checkedUpload(visit);
  const filename = write(visit.repo, visit.sender, (writer) =>
    attach(visit, writer, target, { ...file, filename: unusedName(visit, target, file.filename) }),
  );
  const path = isImage(filename) ? "/attachimage" : "/attachdownload";
  const link = path + encodeQuery({ ...targetQuery(target), file: filename });
  return json({ filename, link, isImage: isImage(filename) });
}

/** POST /attachdelete?name=HASH: takes a file off its target. It stays in the history. */
export function remove(visit: Visit): Response {
  const { target, filename } = requireAttachment(visit, visit.params.text("name"), "delete");
  write(visit.repo, visit.sender, (writer) => {
    if (attachmentHistory(visit, target, filename)[0]?.source !== undefined) {
      record(visit, writer, target, { filename });
    }
  });
  return backToList(visit, target, `Deleted ${filename}.`);
}

/** Files are pasted into a new page before it is first saved, so the right to create it is enough. */
function writableTarget(visit: Visit): Target {
  const target = requireTarget(visit, "add");
  if (target.kind === "page" && !(isListed(target.id) && pageExists(visit, target.id))) {
    requireRight(visit, target.id);
  }
  if (targetKind(visit.repo, target.id) !== target.kind) {
    throw new Conflict(`"${target.id}" is the id of a ticket or technote, which the file would be attached to.`);
  }
  return target;
}

function checkedUpload({ params }: Visit): Upload {
  const file = params.upload("f");
  if (file === undefined) {
    throw new BadInput("No file was chosen.");
  }
  if (file.bytes.length > MAX_ATTACHMENT_BYTES) {
    throw new TooLarge(`The file is larger than the limit of ${MAX_ATTACHMENT_BYTES / 2 ** 20} MB.`);
  }
  if (Buffer.byteLength(file.filename) > MAX_FILENAME_BYTES || /\p{Cc}/u.test(file.filename)) {
    throw new BadInput(`A file name can have at most ${MAX_FILENAME_BYTES} bytes, and no control characters.`);
  }
  return file;
}

/** `image.png`, then `image-2.png`. Hidden files count, or the approval of one would replace the other. */
function unusedName(visit: Visit, target: Target, filename: string): string {
  const history = attachmentHistory({ repo: visit.repo, sight: Sight.everything(visit.repo) }, target);
  const taken = new Set(history.map((attachment) => attachment.filename.normalize()));
  const cut = suffixOf(filename) === "" ? filename.length : filename.lastIndexOf(".");
  let name = filename;
  // A file that looks like an artifact is stored under its name with `.gz` added.
  for (let number = 2; taken.has(name.normalize()) || taken.has(`${name.normalize()}.gz`); number++) {
    name = `${filename.slice(0, cut)}-${number}${filename.slice(cut)}`;
  }
  return name;
}

/** Returns the name that the file was stored under. */
function attach(visit: Visit, writer: Writer, target: Target, file: Upload): string {
  const comment = visit.params.get("comment")?.trim() || undefined;
  if (comment !== undefined && comment.length > MAX_COMMENT_LENGTH) {
    throw new TooLarge(`The description is too long: it can have ${MAX_COMMENT_LENGTH} characters.`);
  }
  const { filename, hash } = writer.addAttachedFile(file.filename, file.bytes, visibilityOn(visit, target));
  record(visit, writer, target, { filename, source: hash, comment });
  return filename;
}

function record(
  visit: Visit,
  writer: Writer,
  target: Target,
  change: { filename: string; source?: string; comment?: string },
): void {
  // Fossil serves the file with the latest date, whatever the clocks said.
  const [latest] = attachmentHistory(
    { repo: visit.repo, sight: Sight.everything(visit.repo) },
    target,
    change.filename,
  );
  const date = Math.max(Date.now(), (latest?.date ?? 0) + 1);
  const artifact = { kind: "attachment", ...change, date, target: target.id, user: visit.visitor.author } as const;
  writer.addArtifact(artifact, visibilityOn(visit, target));
}

function visibilityOn(visit: Visit, { kind }: Target): Visibility {
  const isHeld =
    kind === "tkt" ? visit.repo.config.flag("modreq-tkt") && !visit.visitor.can("moderateTickets") : isModerated(visit);
  return isHeld ? "held" : "public";
}

function backToList(visit: Visit, target: Target, message: string): Response {
  const response = redirect(visit.urls.to("/attachlist", targetQuery(target)), 303);
  return visibilityOn(visit, target) === "held"
    ? withMessage(response, visit, "info", `${message} Others will see the change when a moderator approves it.`)
    : withMessage(response, visit, "success", message);
}
