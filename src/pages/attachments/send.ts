// An attached file is anyone's upload, so nothing that is sent from here may run as part of this site.
import { NotFound } from "../../format/errors.ts";
import { contentTypeOf, mimetypeOf, UNKNOWN_TYPE } from "../../format/mime.ts";
import { decodeText, isBinary } from "../../format/text.ts";
import { type Attachment, attachmentByRid, attachmentHistory } from "../../repo/attachments.ts";
import { disposition, type Response, respond, TEXT_TYPE, withHeaders } from "../../web/response.ts";
import type { Visit } from "../visit.ts";
import { requireRights, requireTarget } from "./target.ts";

/** `sandbox` gives an SVG image that is opened alone an origin of its own, and no script. */
const POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";
/** A browser's own player or PDF viewer does not work in a sandbox. */
const VIEWER_POLICY = "script-src 'none'";

export function isImage(filename: string): boolean {
  return /^image\/(png|jpeg|gif|webp|avif|bmp|svg\+xml)$/.test(mimetypeOf(filename));
}

/** /attachdownload?page=|tkt=|technote=&file=NAME, or `attachid` for one version: the file, to be saved. */
export function sendDownload(visit: Visit): Response {
  const { filename, bytes } = requestedFile(visit);
  return sealed(respond(bytes, UNKNOWN_TYPE), "attachment", filename, POLICY);
}

/** /attachview and /attachimage, with the same parameters: media as they are, and any text, HTML too, as plain text. */
export function sendInline(visit: Visit): Response {
  const { filename, bytes } = requestedFile(visit);
  const type = mimetypeOf(filename);
  if (isImage(filename)) {
    return sealed(respond(bytes, contentTypeOf(type)), "inline", filename, POLICY);
  }
  if (/^(audio\/|video\/|application\/pdf$)/.test(type) && !type.endsWith("xml")) {
    return sealed(respond(bytes, type), "inline", filename, VIEWER_POLICY);
  }
  return isBinary(bytes)
    ? sealed(respond(bytes, UNKNOWN_TYPE), "attachment", filename, POLICY)
    : sealed(respond(decodeText(bytes), TEXT_TYPE), "inline", filename, POLICY);
}

function sealed(response: Response, kind: "inline" | "attachment", filename: string, policy: string): Response {
  return withHeaders(response, {
    "content-disposition": disposition(kind, filename),
    "content-security-policy": policy,
    "x-content-type-options": "nosniff",
  });
}

function requestedFile(visit: Visit): { filename: string; bytes: Buffer } {
  const rid = visit.params.integer("attachid");
  const attachment = rid === undefined ? latestByName(visit) : attachmentByRid(visit, rid);
  if (attachment?.source === undefined) {
    throw new NotFound("There is no such attachment.");
  }
  requireRights(visit, "read", attachment.target.kind);
  if (attachment.size < 0) {
    throw new NotFound(`The content of "${attachment.filename}" has not reached this repository.`);
  }
  return { filename: attachment.filename, bytes: visit.repo.blobs.read(attachment.source) };
}

/** A name matches in any spelling that Unicode calls equivalent, as one system stores `é` whole and another in parts. */
function latestByName(visit: Visit): Attachment | undefined {
  const target = requireTarget(visit, "read");
  const filename = visit.params.text("file", "name");
  const spellings = new Set([filename, filename.normalize("NFC"), filename.normalize("NFD")]);
  // A file that stock Fossil attached to a page's former name has not moved with the page.
  const targets = [target, { ...target, id: visit.params.text(target.kind) }];
  return targets.flatMap((each) => [...spellings].flatMap((name) => attachmentHistory(visit, each, name)))[0];
}
