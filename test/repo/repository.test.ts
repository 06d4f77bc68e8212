import { mkdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, it } from "vitest";
import { runShale } from "../support/command.ts";
import { scratchFolder } from "../support/scratch.ts";
import { runCgi, writeControlFile } from "../support/server.ts";
import { newRepository } from "../support/site.ts";

function altered(path, change) {
  const repo = newRepository(path);
  change(repo);
  repo.close();
}

it.each([
  ["text", (path) => writeFileSync(path, "Notes, and many more of them.\n".repeat(9)), "not a Fossil repository"],
  ["empty", (path) => writeFileSync(path, ""), "not a Fossil repository"],
  ["another database", (path) => new Database(path).exec("CREATE TABLE blob(a)").close(), "not a Fossil repository"],
  ["cut short", (path) => altered(path, () => truncateSync(path, 6000)), "file is damaged"],
  [
    "laid out as in 2010",
    (path) => altered(path, ({ config }) => config.set("aux-schema", "2010-11-24")),
    "laid out as before 2011-04-25",
  ],
])("names the cause, shows a visitor no path and changes nothing, if the file is %s", (_, make, cause) => {
  const folder = scratchFolder();
  const path = join(folder, "site.fossil");
  make(path);
  const before = readFileSync(path);
  const reply = runCgi(writeControlFile(join(folder, "code"), `repository: ${path}`), "/home");
  expect([reply.status, reply.text.includes(folder)]).toEqual([500, false]);
  expect(reply.log).toContain(cause);
  expect(runShale(["user", "list", "-R", path])).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
  expect(readFileSync(path).equals(before)).toBe(true);
});

it("tells a folder from a missing file", () => {
  const path = join(scratchFolder(), "site.fossil");
  const complaint = () => runShale(["user", "list", "-R", path]).stderr;
  expect(complaint()).toContain("no such repository");
  mkdirSync(path);
  expect(complaint()).toContain("a folder, not a file");
});
