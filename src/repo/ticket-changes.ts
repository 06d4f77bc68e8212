// A ticket is the sum of its changes, in the order of their dates.
import type { TicketField } from "../format/artifact.ts";
import { digest } from "../format/hash.ts";
import { FOSSIL_WIKI, MARKDOWN, PLAIN_TEXT } from "../format/markup-type.ts";
import { fromJulian, toUnixSeconds } from "../format/time.ts";
import type { BlobRef } from "./blobs.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";

export interface TicketChange extends BlobRef {
  readonly date: number;
  readonly user: string;
  readonly fields: readonly TicketField[];
}

interface Comment {
  readonly text: string;
  readonly mimetype: string;
}

export const IS_TICKET_TAG = "tagname > 'tkt-' AND tagname < 'tkt.'";

const CHANGES = "tag CROSS JOIN tagxref USING (tagid) CROSS JOIN blob USING (rid)";
const IS_CHANGE = "tagxref.srcid = tagxref.rid";

/** Oldest first. */
export function ticketChanges(repo: Repository, sight: Sight, id: string): TicketChange[] {
  const changes = repo.sql.all<BlobRef>(
    `SELECT rid, uuid AS hash FROM ${CHANGES}
      WHERE tagname = ? AND ${IS_CHANGE} AND ${sight.allows("rid")} ORDER BY mtime, rid`,
    `tkt-${id}`,
  );
  return changes.map(({ rid, hash }) => {
    const { date, user, fields } = repo.blobs.artifact(hash, "ticket");
    return { rid, hash, date, user, fields };
  });
}

/** The hashes of every ticket's changes, oldest first, by ticket id. */
export function changeHashes({ sql }: Repository, sight: Sight): Map<string, string[]> {
  const rows = sql.all<{ id: string; hashes: string }>(
    `SELECT substr(tagname, 5) AS id, group_concat(uuid ORDER BY mtime, rid) AS hashes FROM ${CHANGES}
      WHERE ${IS_TICKET_TAG} AND ${IS_CHANGE} AND ${sight.allows("rid")} GROUP BY tagname`,
  );
  return new Map(rows.map(({ id, hashes }) => [id, hashes.split(",")]));
}

/** The date of the latest change, hidden ones included; 0 if there is none. */
export function lastChangeDate({ sql }: Repository, id: string): number {
  const day = sql.value<number>("SELECT max(mtime) FROM tag JOIN tagxref USING (tagid) WHERE tagname = ?", `tkt-${id}`);
  return day === undefined ? 0 : fromJulian(day);
}

/** The value that each field has after these changes. */
export function replay(changes: readonly Pick<TicketChange, "fields">[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const { name, value, appends } of changes.flatMap((change) => change.fields)) {
    values.set(name, appends ? (values.get(name) ?? "") + value : value);
  }
  return values;
}

/** The prose of a change: what it adds to an old-style description, and its own comment. */
export function commentsOf({ fields }: Pick<TicketChange, "fields">): Comment[] {
  const value = (wanted: string): string => fields.find(({ name }) => name === wanted)?.value ?? "";
  const comments = [
    { text: value("comment"), mimetype: FOSSIL_WIKI },
    { text: value("icomment"), mimetype: value("mimetype") },
  ];
  return comments.filter(({ text }) => text.trim() !== "").map(inKnownMarkup);
}

/** Fossil's other types are HTML, of which its wiki markup allows the safe part, and plain text with links. */
function inKnownMarkup({ text, mimetype }: Comment): Comment {
  if ([MARKDOWN, FOSSIL_WIKI, PLAIN_TEXT].includes(mimetype)) {
    return { text, mimetype };
  }
  if (mimetype === "text/html") {
    return { text, mimetype: FOSSIL_WIKI };
  }
  // No text holds its own hash, so none can close the block.
  const tag = `verbatim-${digest("sha1", text)}`;
  return { text: `<${tag} links>\n${text}</${tag}>`, mimetype: FOSSIL_WIKI };
}

/** A field for contact details. An artifact holds only the hash of its value, so that clones do not learn it. */
export function isConcealed(field: string): boolean {
  return field.startsWith("private_");
}

/** Keeps a value in this repository alone, and returns what stands for it in an artifact. */
export function conceal({ sql }: Repository, value: string): string {
  if (value === "") {
    return value;
  }
  const hash = digest("sha1", value);
  const insert = "INSERT OR IGNORE INTO concealed(hash, content, mtime) VALUES (?, ?, ?)";
  sql.run(insert, hash, value, toUnixSeconds(Date.now()));
  return hash;
}

/** The value that a hash stands for, or the hash itself in a clone that lacks the value. */
export function reveal({ sql }: Repository, hash: string): string {
  return sql.value("SELECT CAST(content AS TEXT) FROM concealed WHERE hash = ?", hash) ?? hash;
}
