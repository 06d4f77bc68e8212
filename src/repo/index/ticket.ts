import type { TicketArtifact } from "../../format/artifact.ts";
import { toJulian } from "../../format/time.ts";
import type { SqlValue } from "../sql.ts";
import { describeAttachments } from "./attachment.ts";
import { BacklinkSource, replaceBacklinks } from "./backlinks.ts";
import { escaped, hashLink } from "./comments.ts";
import { quoteName, type Rows } from "./rows.ts";
import { applySelfTag, taggedVersions, tagId } from "./tags.ts";

type TicketRow = Readonly<Record<string, SqlValue>>;

export function indexTicketChange(rows: Rows, rid: number, change: TicketArtifact): void {
  applySelfTag(rows, rid, toJulian(change.date), `tkt-${change.id}`);
  refreshTicket(rows, change.id);
}

/** Replays a ticket's changes in order of date, into whatever columns the repository's ticket tables have. */
export function refreshTicket(rows: Rows, id: string): void {
  const tag = `tkt-${id}`;
  rows.postpone(tag, () => {
    const { sql, blobs } = rows.repo;
    let number = sql.value<number>("SELECT tkt_id FROM ticket WHERE tkt_uuid = ?", id);
    sql.run("DELETE FROM ticket WHERE tkt_uuid = ?", id);
    if (rows.has("ticketchng")) {
      sql.run("DELETE FROM ticketchng WHERE tkt_id = ?", number);
    }
    let isFirst = true;
    for (const rid of taggedVersions(sql, tag)) {
      const change = blobs.structure(rid);
      if (change?.kind !== "ticket") {
        continue;
      }
      if (isFirst) {
        const created = toJulian(change.date);
        rows.put("ticket", { tkt_id: number, tkt_uuid: id, tkt_mtime: created, tkt_ctime: created });
      }
      const ticket = applyChange(rows, change);
      number = Number(ticket.tkt_id);
      recordChange(rows, rid, change, ticket);
      const event = { objid: rid, mtime: toJulian(change.date), user: change.user, tagid: tagId(sql, tag) };
      rows.putEvent({ type: "t", ...event, ...describe(rows, change, ticket, isFirst) });
      isFirst = false;
    }
    if (number !== undefined && latestIsPublic(rows, tag)) {
      rows.touchSearch("t", number);
    }
    describeAttachments(rows, id);
  });
}

function latestIsPublic({ repo, store }: Rows, tag: string): boolean {
  const latest = taggedVersions(repo.sql, tag).at(-1);
  return latest !== undefined && !store.isPrivate(latest);
}

/** The columns that a change may set. Those named `tkt_` are Fossil's own. */
function fieldsOf(rows: Rows, table: "ticket" | "ticketchng"): string[] {
  return rows.columnsOf(table).filter((name) => !name.startsWith("tkt_"));
}

function applyChange(rows: Rows, { id, date, fields }: TicketArtifact): TicketRow {
  const { sql } = rows.repo;
  const columns = fieldsOf(rows, "ticket");
  // Of a field that is both appended to and set, the last card counts.
  const changes = [...new Map(fields.map((field) => [field.name, field])).values()].filter(({ name }) =>
    columns.includes(name),
  );
  const assignments = changes.map(
    ({ name, appends }) => `, ${quoteName(name)} = ${appends ? `coalesce(${quoteName(name)}, '') || ?` : "?"}`,
  );
  const update = `UPDATE OR REPLACE ticket SET tkt_mtime = ?${assignments.join("")} WHERE tkt_uuid = ?`;
  sql.run(update, toJulian(date), ...changes.map(({ value }) => value), id);
  return sql.get("SELECT * FROM ticket WHERE tkt_uuid = ?", id) ?? {};
}

function recordChange(rows: Rows, rid: number, { date, fields, user }: TicketArtifact, ticket: TicketRow): void {
  const mtime = toJulian(date);
  const ofTicket = fieldsOf(rows, "ticket");
  const ofChange = fieldsOf(rows, "ticketchng");
  const own = fields.filter(({ name }) => ofChange.includes(name));
  if (own.length > 0 || rows.columnsOf("ticketchng").some((name) => name === "tkt_rid" || name === "tkt_user")) {
    const carried = ofChange.filter((name) => ofTicket.includes(name)).map((name) => [name, ticket[name]]);
    const values = Object.fromEntries([...carried, ...own.map(({ name, value }) => [name, value])]);
    rows.put("ticketchng", { ...values, tkt_id: ticket.tkt_id, tkt_rid: rid, tkt_mtime: mtime, tkt_user: user });
  }
  const known = fields.filter(({ name }) => ofChange.includes(name) || ofTicket.includes(name));
  const mimetype = known.find(({ name }) => name === "mimetype")?.value || undefined;
  const texts = known.map(({ value }) => ({ text: value, mimetype }));
  replaceBacklinks(rows, BacklinkSource.ticket, rid, mtime, texts);
}

function describe(
  rows: Rows,
  { id, fields }: TicketArtifact,
  ticket: TicketRow,
  isFirst: boolean,
): { comment: string; brief: string } {
  const { config } = rows.repo;
  const link = hashLink(rows, id);
  const shown = (column: string): string => escaped(String(ticket[column] ?? ""));
  const title = `<i>${shown(config.text("ticket-title-expr") ?? "title")}</i>`;
  if (isFirst) {
    return { comment: `New ticket ${link} ${title}.`, brief: `New ticket ${link}.` };
  }
  const statusColumn = config.text("ticket-status-column") ?? "status";
  const status = fields.find(({ name, appends }) => name === statusColumn && !appends)?.value;
  if (status === undefined) {
    return {
      comment: `Ticket ${link} ${title} status still ${shown(statusColumn)} with ${count(fields.length, "other change")}`,
      brief: `Ticket ${link}: ${count(fields.length, "change")}`,
    };
  }
  const others = fields.length > 1 ? ` plus ${count(fields.length - 1, "other change")}` : "";
  return {
    comment: `${escaped(status)} ticket ${link}: ${title}${others}`,
    brief: `${escaped(status)} ticket ${link}.`,
  };
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
