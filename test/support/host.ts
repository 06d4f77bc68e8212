import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { answer } from "../../src/host/answer.ts";
import { readControlFile } from "../../src/host/control-file.ts";
import { write } from "../../src/repo/write.ts";
import { scratchFolder } from "./scratch.ts";
import { makeRequest, newRepository } from "./site.ts";

/** Makes and closes a repository whose home page reads "Welcome to NAME." Returns that page's hash. */
export function makeProject(path, name, { date = Date.UTC(2024, 0, 1), settings = {} } = {}) {
  mkdirSync(dirname(path), { recursive: true });
  const repo = newRepository(path);
  for (const [key, value] of Object.entries({ "project-name": name, ...settings })) {
    repo.config.set(key, value);
  }
  const page = { kind: "wiki", date, name, parents: [], user: "alice", text: `Welcome to ${name}.` };
  const { hash } = write(repo, {}, (writer) => writer.addArtifact(page));
  repo.close();
  return hash;
}

/** A control file in a folder of its own, answered in process. Its errors go to error.log there. */
export function testHost(lines, folder = scratchFolder()) {
  const file = join(folder, "site.cgi");
  const log = join(folder, "error.log");
  writeFileSync(log, "");
  writeFileSync(file, ["#!/usr/local/bin/shale", ...lines, "errorlog: error.log", ""].join("\n"));
  const settings = readControlFile(file);
  async function get(target, fields) {
    const response = await answer(settings, makeRequest(target, fields));
    const { body } = response;
    return {
      ...response,
      text: (typeof body === "string" || Buffer.isBuffer(body) ? body : await buffer(body)).toString(),
    };
  }
  return { folder, file, log, get };
}
