import type { AttachmentArtifact } from "../../format/artifact.ts";
import { isHash } from "../../format/hash.ts";
import { toJulian } from "../../format/time.ts";
import { escaped, hashForUrl, hashLink } from "./comments.ts";
import type { Rows } from "./rows.ts";
import { latestVersion } from "./versions.ts";

interface AttachmentRow {
  readonly attachid: number;
  readonly mtime: number;
  readonly src: string | null | undefined;
  readonly target: string;
  readonly filename: string;
  readonly user: string | undefined;
}

export function indexAttachment(rows: Rows, rid: number, attachment: AttachmentArtifact): void {
  const { source, target, filename, user, comment = "" } = attachment;
  const row = { attachid: rid, mtime: toJulian(attachment.date), src: source, target, filename, user };
  rows.put("attachment", { ...row, comment });
  markLatestAttachment(rows, attachment);
  describe(rows, row);
}

export function markLatestAttachment({ repo }: Rows, { target, filename }: AttachmentArtifact): void {
  const same = "target = ? AND filename = ?";
  const update = `UPDATE attachment SET isLatest = (mtime = (SELECT max(mtime) FROM attachment WHERE ${same})) WHERE ${same}`;
  repo.sql.run(update, target, filename, target, filename);
}

/** An attachment that comes before its ticket or technote is taken for one on a wiki page, until this is called. */
export function describeAttachments(rows: Rows, target: string): void {
  const query = "SELECT attachid, mtime, src, target, filename, user FROM attachment WHERE target = ?";
  for (const row of rows.repo.sql.all<AttachmentRow>(query, target)) {
    describe(rows, row);
  }
}

function describe(rows: Rows, { attachid, mtime, src, target, filename, user }: AttachmentRow): void {
  const { type, place } = placeOf(rows, target);
  const name = escaped(filename);
  const comment = src
    ? `Add attachment [/artifact/${hashForUrl(rows, src)}|${name}] to ${place}`
    : `Delete attachment "${type === "e" ? `/artifact/${filename.slice(0, 16)}|${name}` : name}" from ${place}`;
  rows.putEvent({ type, objid: attachid, mtime, user, comment });
}

function placeOf(rows: Rows, target: string): { type: "t" | "e" | "w"; place: string } {
  const exists = (prefix: string): boolean =>
    isHash(target) && latestVersion(rows, prefix + target, "all") !== undefined;
  if (exists("tkt-")) {
    return { type: "t", place: `ticket ${hashLink(rows, target)}` };
  }
  if (exists("event-")) {
    return { type: "e", place: `tech note ${hashLink(rows, target, "/technote/")}` };
  }
  return { type: "w", place: `wiki page [${escaped(target)}]` };
}
