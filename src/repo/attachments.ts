// Attachments, from the rows that Fossil derives from their artifacts.
import { fromJulian } from "../format/time.ts";
import type { BlobRef } from "./blobs.ts";
import type { Repository } from "./repository.ts";
import type { Wiki } from "./wiki-versions.ts";

/** What a file is attached to. The kinds are the parameters that name one in Fossil's URLs. */
export interface Target {
  readonly kind: "page" | "tkt" | "technote";
  /** A page's name, or the full id of a ticket or technote. */
  readonly id: string;
}

/** One artifact, which adds, replaces or deletes a file. */
export interface Attachment extends BlobRef {
  readonly target: Target;
  readonly filename: string;
  readonly date: number;
  readonly user: string;
  readonly comment: string;
  /** The hash of the file; absent in a deletion. */
  readonly source?: string;
  /** -1 if there is no file, or it is hidden, or it has not reached this repository. */
  readonly size: number;
}

interface Row extends Omit<Attachment, "target" | "date" | "source">, Target {
  readonly mtime: number;
  readonly source: string | null;
}

/** The artifact does not say what kind of thing its target is. */
const KIND = `CASE WHEN EXISTS (SELECT 1 FROM tag WHERE tagname = 'tkt-' || target) THEN 'tkt'
  WHEN EXISTS (SELECT 1 FROM tag WHERE tagname = 'event-' || target) THEN 'technote' ELSE 'page' END`;
const NEWEST_FIRST = "ORDER BY mtime DESC, attachid DESC";

export function targetKind({ sql }: Repository, id: string): Target["kind"] | undefined {
  return sql.value(`SELECT ${KIND} FROM (SELECT ? AS target)`, id);
}

/** Every change to a target's attachments, or to one of them, newest first. */
export function attachmentHistory(wiki: Wiki, { kind, id }: Target, filename?: string): Attachment[] {
  const condition = `target = ? AND kind = ? AND filename = coalesce(?, filename) ${NEWEST_FIRST}`;
  return select(wiki, condition, id, kind, filename);
}

/** The files that a target has now, in the order of their names. */
export function currentAttachments(wiki: Wiki, target: Target): Attachment[] {
  const latest = new Map(
    attachmentHistory(wiki, target)
      .reverse()
      .map((attachment) => [attachment.filename, attachment]),
  );
  return [...latest.values()].filter(({ source }) => source).sort((a, b) => (a.filename < b.filename ? -1 : 1));
}

/** Changes to the attachments of all targets of these kinds, newest first. */
export function recentAttachments(wiki: Wiki, kinds: Target["kind"][], limit: number, offset: number): Attachment[] {
  const condition = `kind IN (SELECT value FROM json_each(?)) ${NEWEST_FIRST} LIMIT ? OFFSET ?`;
  return select(wiki, condition, JSON.stringify(kinds), limit, offset);
}

export function attachmentByRid(wiki: Wiki, rid: number): Attachment | undefined {
  return select(wiki, "attachid = ?", rid)[0];
}

function select({ repo, sight }: Wiki, condition: string, ...values: (string | number | undefined)[]): Attachment[] {
  const rows = repo.sql.all<Row>(
    `SELECT attachid AS rid, blob.uuid AS hash, ${KIND} AS kind, target AS id, filename, mtime, src AS source,
            coalesce(user, '') AS user, coalesce(comment, '') AS comment,
            coalesce((SELECT size FROM blob file WHERE file.uuid = src AND ${sight.allows("file.rid")}), -1) AS size
       FROM attachment CROSS JOIN blob ON blob.rid = attachid WHERE ${sight.allows("attachid")} AND ${condition}`,
    ...values,
  );
  return rows.map(({ kind, id, mtime, source, ...row }) => ({
    ...row,
    target: { kind, id },
    date: fromJulian(mtime),
    source: source || undefined,
  }));
}
