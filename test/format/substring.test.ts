import fc from "fast-check";
import { expect, it } from "vitest";
import { contains } from "../../src/format/substring.ts";
import { propertyRuns } from "../support/property.ts";

it("agrees with includes, on texts that repeat themselves", () => {
  const runs = (maxLength) =>
    fc.array(fc.constantFrom("a", "b", "a".repeat(150), "ab".repeat(60)), { maxLength }).map((run) => run.join(""));
  const check = (before, part, after) => {
    expect(contains(before + part + after, part)).toBe(true);
    expect(contains(before + after, part)).toBe((before + after).includes(part));
  };
  fc.assert(fc.property(runs(10), runs(5), runs(10), check), propertyRuns());
});

it("gives up quickly on a long part that almost fits everywhere", () => {
  expect(contains("a".repeat(2_000_000), `b${"a".repeat(1_000_000)}`)).toBe(false);
});
