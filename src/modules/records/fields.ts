// The fields that a module declares for a type of record, and the values that they allow.
import { BadInput } from "../../format/errors.ts";
import type { Field, Fields, MergeRule, Value } from "../api.d.ts";

const RULES: Readonly<Record<Field["type"], readonly MergeRule[]>> = {
  string: ["last", "greatest", "least", "concatenate", "text", "makeUnique"],
  number: ["last", "greatest", "least", "sum", "makeUnique"],
  boolean: ["last", "greatest", "least"],
  list: ["last", "concatenate"],
};

export function checkFields(type: string, fields: Fields): void {
  if (!/^[a-z][a-z0-9-]{0,39}$/.test(type)) {
    throw new TypeError(`a record type is named with up to 40 lower-case letters, digits and hyphens, not "${type}"`);
  }
  for (const [name, field] of Object.entries(fields)) {
    if (name in Object.prototype) {
      throw new TypeError(`a field cannot be named "${name}"`);
    }
    if (!Object.hasOwn(RULES, field.type)) {
      throw new TypeError(`the type of the field "${name}" must be one of ${Object.keys(RULES).join(", ")}`);
    }
    if (!RULES[field.type].includes(field.merge ?? "last")) {
      throw new TypeError(`the merge rule of the field "${name}" must be one of ${RULES[field.type].join(", ")}`);
    }
  }
}

export function isOfType(value: unknown, { type }: Field): value is Value {
  if (type === "list") {
    return Array.isArray(value) && value.every((item) => typeof item === "string");
  }
  return type === "number" ? Number.isFinite(value) : typeof value === type;
}

/** The changes that a caller asks for, which may come straight from a request. A cleared field is undefined. */
export function checkChanges(fields: Fields, changes: unknown): Map<string, Value | undefined> {
  if (typeof changes !== "object" || changes === null || Array.isArray(changes)) {
    throw new BadInput("A record's values must be an object.");
  }
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return new Map(given.map(([name, value]) => [name, checkValue(fields, name, value)]));
}

function checkValue(fields: Fields, name: string, value: unknown): Value | undefined {
  const field = Object.hasOwn(fields, name) ? fields[name] : undefined;
  if (field === undefined) {
    throw new BadInput(`There is no field "${name}".`);
  }
  if (value !== null && !isOfType(value, field)) {
    throw new BadInput(`The field "${name}" takes a ${field.type === "list" ? "list of strings" : field.type}.`);
  }
  return value ?? undefined;
}

export function isSameValue(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
