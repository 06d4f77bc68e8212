import { afterEach, expect, it, vi } from "vitest";
import { Sql } from "../../src/repo/sql.ts";
import { Tables } from "../../src/search/tables.ts";
import { addMissing } from "../../src/search/update.ts";

afterEach(() => vi.useRealTimers());

it("keeps the slow texts that it had read when it was stopped, however few their words", () => {
  vi.useFakeTimers();
  const tables = new Tables(new Sql(":memory:", {}));
  const slow = () => {
    vi.advanceTimersByTime(2000);
    return { name: "Slow", title: "Slow", heading: "", text: "" };
  };
  const stopped = () => {
    throw new Error("Stopped");
  };
  const listing = new Map(Object.entries({ slow: { read: slow }, stopped: { read: stopped } }));
  expect(() => addMissing(tables, { kind: "w", audience: "" }, listing)).toThrow("Stopped");
  expect(tables.findEntry("slow")).toBeDefined();
});
