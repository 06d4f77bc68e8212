import Database from "better-sqlite3";
import fc from "fast-check";
import { expect, it } from "vitest";
import { matchesGlob, parseGlobList } from "../../src/format/glob.ts";
import { propertyRuns } from "../support/property.ts";

it("splits a list at commas and white space, but not inside quotes", () => {
  expect(parseGlobList(`*.md, "my notes/*"\n'a,b' c`)).toEqual(["*.md", "my notes/*", "a,b", "c"]);
});

it("property: matches as SQLite's GLOB does", () => {
  const oracle = new Database(":memory:").prepare("SELECT ? GLOB ?").pluck();
  const glob = fc.array(fc.constantFrom("a", "b", "/", "é", "*", "?", "[ab]", "[^a]", "[a-c]", "[]a]"), {
    maxLength: 6,
  });
  const text = fc.array(fc.constantFrom("a", "b", "c", "/", "é", "]"), { maxLength: 6 });
  fc.assert(
    fc.property(glob, text, (parts, letters) => {
      expect(matchesGlob(parts.join(""), letters.join(""))).toBe(oracle.get(letters.join(""), parts.join("")) === 1);
    }),
    propertyRuns(2000),
  );
});
