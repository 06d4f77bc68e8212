import { closeSync, openSync } from "node:fs";
import { BadInput, Conflict, errorCode } from "../format/errors.ts";
import { randomHex } from "../format/hash.ts";
import { Config } from "./config.ts";
import { Repository } from "./repository.ts";
import { APPLICATION_ID, SCHEMA } from "./schema.ts";
import { Sql } from "./sql.ts";
import { saveUser } from "./users.ts";

const ROLES = { anonymous: "hmnc", nobody: "gjorz", developer: "ei", reader: "kptw" };

const ALL_TICKETS = `SELECT substr(tkt_uuid, 1, 10) AS '#', title, status, type, datetime(tkt_mtime) AS 'changed'
FROM ticket ORDER BY tkt_mtime DESC`;

interface NewRepository {
  /** The setup user. It has no password yet. */
  readonly admin: string;
  readonly projectName?: string;
  readonly description?: string;
  readonly projectCode?: string;
  readonly usesSha1?: boolean;
}

/** Makes a repository with Fossil's default roles and no artifacts. */
export function createRepository(path: string, options: NewRepository): Repository {
  createFile(path);
  const sql = new Sql(path, {});
  sql.transaction(() => {
    sql.exec(`PRAGMA application_id = ${APPLICATION_ID}; ${SCHEMA}`);
    const settings = {
      "content-schema": "2",
      "aux-schema": "2015-01-24",
      "hash-policy": options.usesSha1 ? "0" : "2",
      "project-code": options.projectCode ?? randomHex(40),
      "server-code": randomHex(40),
      localauth: "0",
      "timeline-plaintext": "1",
      "project-name": options.projectName,
      "project-description": options.description,
    };
    const config = new Config(sql);
    for (const [name, value] of Object.entries(settings)) {
      if (value !== undefined) {
        config.set(name, value);
      }
    }
  });
  sql.close();

  const repo = Repository.open(path);
  repo.transaction(() => {
    for (const [login, capabilities] of Object.entries({ [options.admin]: "s", ...ROLES })) {
      // Nobody learns this password, but anonymous login is offered only if there is one.
      saveUser(repo, { login, capabilities, secret: login === "anonymous" ? randomHex(16) : "", info: "" });
    }
  });
  return repo;
}

/** Without a report, stock Fossil has no way to list tickets. */
export function addDefaultReport({ sql }: Repository): void {
  sql.run("INSERT INTO reportfmt(title, mtime, cols, sqlcode) VALUES ('All Tickets', 0, '', ?)", ALL_TICKETS);
}

function createFile(path: string): void {
  try {
    closeSync(openSync(path, "wx", 0o644));
  } catch (cause) {
    const code = errorCode(cause);
    if (code === "EEXIST") {
      throw new Conflict("That file already exists.", { detail: path });
    }
    const reason = code === "ENOENT" ? "its folder does not exist" : "its folder cannot be written to";
    throw new BadInput(`The file cannot be made: ${reason}.`, { detail: `${path}: ${code}`, cause });
  }
}
