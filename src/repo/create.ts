import { existsSync } from "node:fs";
import { Conflict } from "../format/errors.ts";
import { randomHex } from "../format/hash.ts";
import { Config } from "./config.ts";
import { Repository } from "./repository.ts";
import { APPLICATION_ID, SCHEMA } from "./schema.ts";
import { Sql } from "./sql.ts";
import { saveUser } from "./users.ts";

const ROLES = { anonymous: "hmnc", nobody: "gjorz", developer: "ei", reader: "kptw" };

export interface NewRepository {
  /** The setup user. It has no password yet. */
  readonly admin: string;
  readonly projectName?: string;
  readonly projectCode?: string;
}

/** Makes a repository with Fossil's default roles and no artifacts. */
export function createRepository(path: string, options: NewRepository): Repository {
  if (existsSync(path)) {
    throw new Conflict("That file already exists.", { detail: path });
  }
  const sql = new Sql(path, {});
  sql.transaction(() => {
    sql.exec(`PRAGMA application_id = ${APPLICATION_ID}; ${SCHEMA}`);
    const settings = {
      "content-schema": "2",
      "aux-schema": "2015-01-24",
      "hash-policy": "2",
      "project-code": options.projectCode ?? randomHex(40),
      "server-code": randomHex(40),
      localauth: "0",
      "timeline-plaintext": "1",
      ...(options.projectName === undefined ? {} : { "project-name": options.projectName }),
    };
    const config = new Config(sql);
    for (const [name, value] of Object.entries(settings)) {
      config.set(name, value);
    }
  });
  sql.close();

  const repo = Repository.open(path);
  repo.transaction(() => {
    for (const [login, capabilities] of Object.entries({ [options.admin]: "s", ...ROLES })) {
      saveUser(repo, { login, capabilities, secret: "", info: "" });
    }
  });
  return repo;
}
