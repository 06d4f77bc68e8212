// Posted JSON.
import { BadInput } from "../../format/errors.ts";
import { decodeText } from "../../format/text.ts";
import type { Request } from "../../web/request.ts";

export type Fields = Readonly<Record<string, unknown>>;

export function readObject({ body }: Request): Fields {
  let value: unknown;
  try {
    value = JSON.parse(decodeText(body));
  } catch (cause) {
    throw new BadInput(`The body is not valid JSON: ${(cause as Error).message}`, { cause });
  }
  if (!isObject(value)) {
    throw new BadInput("The body must be a JSON object.");
  }
  return value;
}

export function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A field that is null counts as absent. */
export function textField(fields: Fields, name: string): string | undefined {
  const value = fields[name] ?? undefined;
  if (value !== undefined && typeof value !== "string") {
    throw new BadInput(`The field "${name}" must be a string.`);
  }
  return value;
}
