import { chmodSync, existsSync, linkSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Cache, FRAGMENT_DISK_BYTES } from "../../src/repo/cache.ts";
import { openPrivateFile } from "../../src/repo/cache-files.ts";
import { Sql } from "../../src/repo/sql.ts";
import { scratchFolder } from "../support/scratch.ts";

function newCache(location) {
  const path = join(scratchFolder(), "site.fossil");
  writeFileSync(path, "");
  const cache = new Cache(path, location);
  const countRows = () => cache.attempt((sql) => sql.value("SELECT count(*) FROM fragment"));
  return { cache, file: `${path}.shale-cache`, countRows };
}

it("makes a value once, but every time when it is off", () => {
  const twice = ({ cache }) => ["first", "second"].map((value) => cache.remember("key", () => value));
  expect(twice(newCache())).toEqual(["first", "first"]);
  expect(twice(newCache(false))).toEqual(["first", "second"]);
});

it("drops the oldest values past its bound, and reads the rest back from disk", () => {
  const { cache, file } = newCache();
  const value = "x".repeat(FRAGMENT_DISK_BYTES / 16);
  for (let number = 0; number < 24; number++) {
    cache.remember(`key ${number}`, () => value);
  }
  expect(statSync(file).size).toBeLessThan(FRAGMENT_DISK_BYTES * 1.2);
  expect(cache.remember("key 12", () => "made").length).toBe(value.length);
  expect(cache.remember("key 0", () => "made")).toBe("made");
});

it.each([
  ["deleted", (file) => rmSync(file)],
  ["overwritten", (file) => writeFileSync(file, "nonsense".repeat(5000))],
])("starts again when its file is %s while open", (_, spoil) => {
  const { cache, file, countRows } = newCache();
  cache.remember("before", () => "a");
  spoil(file);
  expect(cache.remember("after", () => "b")).toBe("b");
  expect([countRows(), existsSync(file)]).toEqual([1, true]);
});

it("goes without while another process holds the file", () => {
  const { cache, file, countRows } = newCache();
  countRows();
  const other = new Sql(file, {});
  other.exec("BEGIN EXCLUSIVE");
  expect([cache.remember("key", () => "made"), countRows()]).toEqual(["made", undefined]);
  other.close();
});

it.each([
  ["a symbolic link", symlinkSync],
  ["a hard link", linkSync],
])("never writes through %s", (_, plant) => {
  const { cache, file, countRows } = newCache();
  writeFileSync(`${file}.victim`, "", { mode: 0o600 });
  plant(`${file}.victim`, file);
  cache.remember("key", () => "value");
  expect([readFileSync(`${file}.victim`, "utf8"), countRows()]).toEqual(["", 1]);
});

it("uses no file that others could have written or can read", () => {
  const { file } = newCache();
  writeFileSync(file, "planted");
  chmodSync(file, 0o666);
  const opened = openPrivateFile(file).file;
  expect([opened.size, opened.mode & 0o777]).toEqual([0, 0o600]);
});
