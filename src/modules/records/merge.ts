// Merging two versions of a record, field by field. It never fails.
import { compareBytes } from "../../format/text.ts";
import { type Merger, mergeTexts, type Side } from "../../wiki/merge/text.ts";
import type { Field, Fields, Value } from "../api.d.ts";
import { isOfType, isSameValue } from "./fields.ts";
import { EMPTY_STATE, formatState, parseState } from "./state.ts";

/** One side's value for a field, who stands for that side, and when the field was changed there. */
interface Claim<V = Value | undefined> {
  readonly value: V;
  readonly user: string;
  readonly date: number;
}

export function recordMerger(fields: Fields): Merger {
  return (baseText, earlier, later) => {
    const base = parseState(baseText) ?? EMPTY_STATE;
    const stateOf = (side: Side) => ({ ...(parseState(side.text) ?? base), user: side.user });
    const sides = [stateOf(earlier), stateOf(later)];
    const names = new Set(sides.flatMap(({ values, changed }) => [...Object.keys(values), ...Object.keys(changed)]));
    const merged = [...names].map((name) => {
      // A merge has the date of its later side, so a value can differ from the base's although its date does not.
      const claims = sides
        .filter(
          ({ changed, values }) =>
            changed[name] !== base.changed[name] || !isSameValue(values[name], base.values[name]),
        )
        .map(({ values, changed, user }) => ({ value: values[name], user, date: changed[name] ?? 0 }))
        .sort((a, b) => a.date - b.date);
      const field = Object.hasOwn(fields, name) ? fields[name] : undefined;
      return {
        name,
        value: mergeField(field, base.values[name], claims),
        date: claims.at(-1)?.date ?? base.changed[name],
      };
    });
    return formatState({
      created: Math.min(...sides.map(({ created }) => created)),
      values: Object.fromEntries(merged.map(({ name, value }) => [name, value])),
      changed: Object.fromEntries(merged.map(({ name, date }) => [name, date])),
    });
  };
}

/** A field that this module does not declare, or a value of the wrong type, falls to the later change. */
function mergeField(
  field: Field | undefined,
  base: Value | undefined,
  [first, second]: readonly Claim[],
): Value | undefined {
  if (first === undefined || second === undefined) {
    return first === undefined ? base : first.value;
  }
  const rule = field?.merge ?? "last";
  if (field === undefined || rule === "last" || rule === "makeUnique") {
    return second.value;
  }
  const [a, b] = [first.value, second.value];
  if (!isOfType(a, field) || !isOfType(b, field)) {
    return b ?? a;
  }
  const start = isOfType(base, field) ? base : undefined;
  switch (rule) {
    case "greatest":
      return compare(a, b) > 0 ? a : b;
    case "least":
      return compare(a, b) < 0 ? a : b;
    case "sum":
      return Number(a) + Number(b) - Number(start ?? 0);
    case "text":
      return mergeTexts(String(start ?? ""), { ...first, text: String(a) }, { ...second, text: String(b) });
    case "concatenate":
      return typeof a === "object" && typeof b === "object"
        ? concatenateLists(typeof start === "object" ? start : [], a, b)
        : concatenateStrings(String(start ?? ""), String(a), String(b));
  }
}

function compare(a: Value, b: Value): number {
  return typeof a === "string" && typeof b === "string" ? compareBytes(a, b) : Number(a) - Number(b);
}

/** What the later side added goes after the earlier side. A side that rewrote the start is kept whole. */
function concatenateStrings(base: string, earlier: string, later: string): string {
  if (later.startsWith(base)) {
    return earlier + later.slice(base.length);
  }
  return earlier.startsWith(base) ? later + earlier.slice(base.length) : earlier + later;
}

/** The earlier list without what the later side removed, and then what the later side added. */
function concatenateLists(base: readonly string[], earlier: readonly string[], later: readonly string[]): string[] {
  return [...without(earlier, without(base, later)), ...without(later, base)];
}

/** Takes each item out once for each time that it is listed. */
function without(items: readonly string[], unwanted: readonly string[]): string[] {
  const left = new Map<string, number>();
  for (const item of unwanted) {
    left.set(item, (left.get(item) ?? 0) + 1);
  }
  return items.filter((item) => {
    const count = left.get(item) ?? 0;
    left.set(item, count - 1);
    return count <= 0;
  });
}
