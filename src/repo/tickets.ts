// Tickets as one viewer sees them. Fossil's `ticket` row sums up every change, held and private ones too, so a ticket
// with a change that the viewer may not see is worked out again from the others.
import { BadInput, errorCode, NotFound } from "../format/errors.ts";
import { isHashPrefix } from "../format/hash.ts";
import { fromJulian, toJulian } from "../format/time.ts";
import { quoteName } from "./index/rows.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";
import { IS_TICKET_TAG, replay, ticketChanges } from "./ticket-changes.ts";

/** As lists and headings show it. The field keeps its whole value. */
const MAX_TITLE_LENGTH = 500;

export interface Ticket {
  readonly id: string;
  readonly title: string;
  readonly status: string;
  readonly isClosed: boolean;
  readonly created: number;
  readonly changed: number;
  /** The columns that were asked for. */
  readonly fields: ReadonlyMap<string, string>;
}

interface Row {
  readonly id: string;
  readonly title: string | null;
  readonly status: string | null;
  readonly isClosed: number;
  readonly created: number | null;
  readonly changed: number | null;
  readonly fields: string;
}

/** The fields that this repository's tickets have. */
export function ticketColumns({ sql }: Repository): string[] {
  return sql.columnsOf("ticket").filter((name) => !name.startsWith("tkt_") && !name.startsWith("baseline for "));
}

/** Whether comments are fields of each change. Older repositories append them to the ticket's `comment`. */
export function keepsCommentsApart({ sql }: Repository): boolean {
  return sql.columnsOf("ticketchng").includes("icomment");
}

export function statusColumn({ config }: Repository): string {
  return config.text("ticket-status-column") || "status";
}

/** Every ticket, in the order of Fossil's table. */
export function listTickets(repo: Repository, sight: Sight, columns: readonly string[] = []): Ticket[] {
  return select(repo, sight, "", columns);
}

/** By a prefix of its id, with all its fields. */
export function findTicket(repo: Repository, sight: Sight, prefix: string): Ticket | undefined {
  const digits = prefix.toLowerCase();
  // Every hash in a comment is looked up here, and few are tickets.
  const exists = "SELECT 1 FROM ticket WHERE tkt_uuid >= ? AND tkt_uuid < ?";
  if (!isHashPrefix(prefix) || repo.sql.value(exists, digits, `${digits}g`) === undefined) {
    return undefined;
  }
  const found = select(repo, sight, digits, ticketColumns(repo));
  return found.length === 1 ? found[0] : undefined;
}

export function requireTicket(repo: Repository, sight: Sight, prefix: string): Ticket {
  const ticket = findTicket(repo, sight, prefix);
  if (ticket !== undefined) {
    return ticket;
  }
  if (isHashPrefix(prefix) && select(repo, sight, prefix.toLowerCase(), []).length > 1) {
    throw new BadInput(`More than one ticket's id starts with ${prefix}. Give more digits.`);
  }
  throw new NotFound(`There is no ticket "${prefix}".`);
}

/** The tickets whose row holds a change that this viewer may not see. */
function ticketsWithHiddenChanges({ sql }: Repository, sight: Sight): string[] {
  return sql.column(
    `SELECT DISTINCT substr(tagname, 5) FROM private p CROSS JOIN tagxref USING (rid) CROSS JOIN tag USING (tagid)
      WHERE ${IS_TICKET_TAG} AND NOT ${sight.allows("p.rid")}`,
  );
}

/** The names of the stored SQL reports, by number. */
export function reportTitles({ sql }: Repository): Map<number, string> {
  const rows = sql.all<{ rn: number; title: string }>("SELECT rn, CAST(title AS TEXT) AS title FROM reportfmt");
  return new Map(rows.map(({ rn, title }) => [rn, title]));
}

function select(repo: Repository, sight: Sight, prefix: string, wanted: readonly string[]): Ticket[] {
  const columns = ticketColumns(repo);
  const column = (name: string): string => (columns.includes(name) ? quoteName(name) : "NULL");
  const created = repo.sql.columnsOf("ticket").includes("tkt_ctime") ? "tkt_ctime" : "NULL";
  const hidden = ticketsWithHiddenChanges(repo, sight).filter((id) => id.startsWith(prefix));
  const stored = ["tkt_id", "tkt_uuid", `${created} AS tkt_ctime`, "tkt_mtime", ...columns.map(quoteName)];
  const status = column(statusColumn(repo));
  const title = configured(repo, "ticket-title-expr") ?? column("title");
  const isClosed = configured(repo, "ticket-closed-expr") ?? `${status} = 'Closed'`;
  const rows = repo.sql.all<Row>(
    `SELECT tkt_uuid AS id, CAST(${title} AS TEXT) AS title, CAST(${status} AS TEXT) AS status,
            (${isClosed}) IS TRUE AS isClosed, tkt_ctime AS created, tkt_mtime AS changed,
            json_array(${wanted.map((name) => `CAST(${column(name)} AS TEXT)`).join()}) AS fields
       FROM (SELECT ${stored.join()} FROM ticket
              WHERE tkt_uuid >= ? AND tkt_uuid < ? AND tkt_uuid NOT IN (SELECT value FROM json_each(?))
             UNION ALL SELECT ${stored.map((_, index) => `value ->> ${index}`).join()} FROM json_each(?)) AS ticket
      ORDER BY tkt_id`,
    prefix,
    `${prefix}g`,
    JSON.stringify(hidden),
    JSON.stringify(hidden.flatMap((id) => visibleRow(repo, sight, id, columns))),
  );
  return rows.map((row) => toTicket(row, wanted));
}

/** The row that the ticket would have without its hidden changes; none if they are all hidden. */
function visibleRow(repo: Repository, sight: Sight, id: string, columns: readonly string[]): unknown[][] {
  const changes = ticketChanges(repo, sight, id);
  const values = replay(changes);
  const days = changes.map(({ date }) => toJulian(date));
  const number = repo.sql.value("SELECT tkt_id FROM ticket WHERE tkt_uuid = ?", id);
  return changes.length === 0 ? [] : [[number, id, days[0], days.at(-1), ...columns.map((name) => values.get(name))]];
}

/** An SQL expression from the settings, unless SQLite rejects it. */
function configured({ sql, config }: Repository, setting: string): string | undefined {
  const text = config.text(setting)?.trim();
  if (!text) {
    return undefined;
  }
  const expression = `(${text}\n)`;
  try {
    sql.value(`SELECT ${expression} FROM ticket LIMIT 1`);
    return expression;
  } catch (error) {
    // The library throws a RangeError for a parameter or a second statement.
    if (errorCode(error) === "SQLITE_ERROR" || error instanceof RangeError) {
      return undefined;
    }
    throw error;
  }
}

function clipped(title: string): string {
  return title.length > MAX_TITLE_LENGTH ? `${title.slice(0, MAX_TITLE_LENGTH)}…` : title;
}

function toTicket({ id, title, status, isClosed, created, changed, fields }: Row, names: readonly string[]): Ticket {
  const values = JSON.parse(fields) as (string | null)[];
  return {
    id,
    title: clipped(title?.trim() || "Untitled ticket"),
    status: status ?? "",
    isClosed: isClosed === 1,
    created: fromJulian(created || changed || toJulian(0)),
    changed: fromJulian(changed || toJulian(0)),
    fields: new Map(names.map((name, index) => [name, values[index] ?? ""])),
  };
}
