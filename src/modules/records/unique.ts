// The rule `makeUnique`. It is applied on reading, so that clones which took the same value apart agree once they sync.
import type { Fields, StoredRecord, Value } from "../api.d.ts";

export type Values = Readonly<Record<string, Value | undefined>>;

/** Of the records that share a value, the first keeps it. The others get "name (2)", or the next free number. */
export function makeUnique(fields: Fields, records: readonly StoredRecord<Values>[]): StoredRecord<Values>[] {
  let result = [...records];
  for (const name of Object.keys(fields).filter((each) => fields[each]?.merge === "makeUnique")) {
    const taken = new Set(result.map(({ values }) => values[name]));
    const tries = new Map<Value, number>();
    result = result.map((record) => {
      const wanted = record.values[name];
      if (wanted === undefined) {
        return record;
      }
      let attempt = tries.get(wanted) ?? 0;
      while (attempt > 0 && taken.has(variant(wanted, attempt))) {
        attempt++;
      }
      tries.set(wanted, attempt + 1);
      taken.add(variant(wanted, attempt));
      return { ...record, values: { ...record.values, [name]: variant(wanted, attempt) } };
    });
  }
  return result;
}

function variant(value: Value, attempt: number): Value {
  if (attempt === 0) {
    return value;
  }
  // Past the safe range, adding a small number would change nothing.
  return typeof value === "number"
    ? (Number.isSafeInteger(Math.trunc(value)) ? value : 0) + attempt
    : `${value} (${attempt + 1})`;
}
