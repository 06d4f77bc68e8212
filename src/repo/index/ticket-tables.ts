import { BadInput } from "../../format/errors.ts";
import type { Rows } from "./rows.ts";
import { refreshTicket } from "./ticket.ts";

const SQL_TOKEN = /--.*|\/\*[\s\S]*?(?:\*\/|$)|'[^']*'?|"[^"]*"?|;|[^-/'";]+|./g;
const TABLE = String.raw`(?:repository\.)?"?ticket(?:chng)?"?\s*\(`;
const DEFINITION = new RegExp(
  String.raw`^CREATE\s+(?:TABLE\s+(?:IF\s+NOT\s+EXISTS\s+)?|INDEX\s+[\w."]+\s+ON\s+)${TABLE}`,
  "i",
);

/** Makes the ticket tables anew from the setting `ticket-table`. Of its statements, only their definitions are run. */
export function rebuildTickets(rows: Rows): void {
  const { sql, config } = rows.repo;
  const definitions = statementsOf(config.text("ticket-table") ?? "").filter((text) => DEFINITION.test(text));
  sql.exec("DROP TABLE IF EXISTS ticket; DROP TABLE IF EXISTS ticketchng");
  try {
    for (const definition of definitions) {
      sql.database.prepare(definition.replace(/\brepository\./i, "")).run();
    }
    sql.get("SELECT tkt_id, tkt_uuid, tkt_mtime FROM ticket");
  } catch (cause) {
    throw new BadInput(`The setting ticket-table does not define a usable ticket table: ${String(cause)}`, { cause });
  }
  rows.forgetColumns();
  for (const id of sql.column<string>("SELECT substr(tagname, 5) FROM tag WHERE tagname GLOB 'tkt-*'")) {
    refreshTicket(rows, id);
  }
  rows.finish();
}

function statementsOf(script: string): string[] {
  const statements = [""];
  for (const [token] of script.matchAll(SQL_TOKEN)) {
    if (token === ";") {
      statements.push("");
    } else {
      statements[statements.length - 1] += /^(--|\/\*)/.test(token) ? " " : token;
    }
  }
  return statements.map((statement) => statement.trim());
}
