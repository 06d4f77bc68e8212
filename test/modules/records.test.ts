import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkFields } from "../../src/modules/records/fields.ts";
import { RecordStore } from "../../src/modules/records/store.ts";
import { expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { propertyRuns } from "../support/property.ts";
import { newRepository } from "../support/site.ts";

const open = (fields, repo = newRepository()) => new RecordStore(repo, { sender: {}, user: "bob" }, "item", fields);

describe("two changes to one field from the same version", () => {
  it.each([
    ["last", "string", "base", "first", "second", "second"],
    ["greatest", "number", 5, 9, 7, 9],
    ["greatest", "string", "b", "z", "a", "z"],
    ["least", "number", 5, 1, 3, 1],
    ["sum", "number", 10, 11, 11, 12],
    ["sum", "number", 10, 4, 13, 7],
    ["concatenate", "string", "a", "ab", "ac", "abc"],
    ["concatenate", "list", ["a", "b"], ["a", "b", "c"], ["b", "d"], ["b", "c", "d"]],
    ["text", "string", "one\ntwo\nthree", "ONE\ntwo\nthree", "one\ntwo\nTHREE", "ONE\ntwo\nTHREE"],
    ["makeUnique", "string", "base", "first", "second", "second"],
  ])("merge by %s for a %s", (merge, type, start, first, second, merged) => {
    const items = open({ x: { type, merge } });
    const { id, version } = items.create({ x: start });
    items.update(id, version, { x: first });
    expect(items.update(id, version, { x: second }).values).toEqual({ x: merged });
  });

  it("go by when the field changed, and not by when its record last did", () => {
    const items = open({ x: { type: "string" }, y: { type: "string" } });
    const { id, version } = items.create({ x: "base" });
    const early = items.update(id, version, { x: "early" });
    items.update(id, version, { x: "late" });
    expect(items.update(id, early.version, { y: "other" }).values).toEqual({ x: "late", y: "other" });
  });
});

it("takes a change that only one side made, whatever the rule", () => {
  const items = open({ x: { type: "number", merge: "greatest" }, y: { type: "string" }, z: { type: "boolean" } });
  const { id, version } = items.create({ x: 5, y: "here", z: false });
  items.update(id, version, { x: 1, y: null });
  expect(items.update(id, version, { z: true }).values).toEqual({ x: 1, z: true });
});

it("finds records by value or by function, oldest first, and forgets a deleted one", () => {
  const items = open({ n: { type: "number" } });
  const [one, two] = [1, 2].map((n) => items.create({ n }));
  expect(items.query({ n: 2 })).toEqual([two]);
  expect(items.query(({ n }) => n < 2)).toEqual([one]);
  items.delete(one.id);
  expect([items.get(one.id), items.query()]).toEqual([undefined, [two]]);
});

it("makes values unique by giving way to the older record", async () => {
  const items = open({ name: { type: "string", merge: "makeUnique" }, seat: { type: "number", merge: "makeUnique" } });
  for (const values of [
    { name: "a", seat: 1 },
    { name: "a (2)", seat: 2 },
    { name: "a", seat: 1 },
  ]) {
    items.create(values);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
  expect(items.query().at(-1).values).toEqual({ name: "a (3)", seat: 3 });
});

it("refuses a value that breaks a constraint, naming the field, and stores nothing", () => {
  const items = open({ name: { type: "string", required: true, unique: true }, tags: { type: "list" } });
  const first = items.create({ name: "a" });
  expect(() => items.create({})).toThrow('The field "name" is required.');
  expect(() => items.create({ name: "a" })).toThrow('Another item has the name "a".');
  expect(() => items.create({ name: "b", tags: [1] })).toThrow('The field "tags" takes a list of strings.');
  expect(() => items.create({ name: "b", constructor: 1 })).toThrow('There is no field "constructor".');
  expect(() => items.update(first.id, first.version, { name: null })).toThrow("required");
  expect(() => items.update(first.id, "abcd", {})).toThrow('has no version "abcd"');
  expect(() => checkFields("item", { n: { type: "string", merge: "sum" } })).toThrow('the merge rule of the field "n"');
  expect(items.query()).toEqual([first]);
});

it("lets an update win over a deletion that it had not seen", () => {
  const items = open({ x: { type: "string" }, y: { type: "string" } });
  const { id, version } = items.create({ x: "base", y: "kept" });
  items.delete(id);
  expect(items.update(id, version, { x: "new" }).values).toEqual({ x: "new", y: "kept" });
  expect(() => items.update("nosuch", version, {})).toThrow('There is no item "nosuch"');
});

it("property: sums and lists take every change to any field, from whichever version it was made", () => {
  const counter = { type: "number", merge: "sum" };
  const items = open({ m: counter, n: counter, log: { type: "list", merge: "concatenate" } });
  const step = fc.record({
    from: fc.nat(),
    field: fc.constantFrom("m", "n", "log"),
    by: fc.integer({ min: -5, max: 5 }),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 8, size: "max" }), (steps) => {
      const expected = { m: 0, n: 0, log: [] };
      const seen = [items.create(expected)];
      for (const [index, { from, field, by }] of steps.entries()) {
        const { id, version, values } = seen[from % seen.length];
        const change = (state) => (field === "log" ? [...state.log, `entry ${index}`] : state[field] + by);
        seen.push(items.update(id, version, { [field]: change(values) }));
        expected[field] = change(expected);
      }
      const { values } = seen.at(-1);
      expect({ ...values, log: values.log.toSorted() }).toEqual(expected);
    }),
    propertyRuns(25),
  );
});

it("keeps a merged sum when the later of its two changes is built on as well", () => {
  const repo = newRepository();
  const items = open({ n: { type: "number", merge: "sum" }, x: { type: "string" } }, repo);
  const { id, version } = items.create({ n: 0 });
  items.update(id, version, { n: 1 });
  const merged = items.update(id, version, { n: 10 });
  const [, later] = repo.blobs.artifact(merged.version, "wiki").parents;
  expect(items.update(id, later, { x: "other" }).values).toEqual({ n: 11, x: "other" });
});

describeWith(["fossil"], "stored records", () => {
  it("leave a file that stock Fossil finds sound", () => {
    const repo = newRepository();
    const items = open({ n: { type: "number", merge: "sum" } }, repo);
    const { id, version } = items.create({ n: 0 });
    items.update(id, version, { n: 1 });
    items.update(id, version, { n: 2 });
    items.delete(id);
    expectSound(repo.path);
  });
});
