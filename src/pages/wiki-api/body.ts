// Posted JSON.
import { BadInput, TooLarge } from "../../format/errors.ts";
import { MAX_JSON_VALUES } from "../../format/limits.ts";
import { decodeText } from "../../format/text.ts";
import type { Request } from "../../web/request.ts";

export type Fields = Readonly<Record<string, unknown>>;

export function readJson({ body }: Request): unknown {
  const text = decodeText(body);
  if (hasTooManyValues(text)) {
    throw new TooLarge(`The body holds more than the limit of ${MAX_JSON_VALUES} values.`);
  }
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new BadInput(`The body is not valid JSON: ${(cause as Error).message}`, { cause });
  }
}

export function readObject(request: Request): Fields {
  const value = readJson(request);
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

/** Counted before parsing, which would take gigabytes for a large body of empty objects. */
function hasTooManyValues(text: string): boolean {
  let values = 0;
  let isInString = false;
  for (let index = 0; index < text.length && values <= MAX_JSON_VALUES; index++) {
    const character = text[index];
    if (character === '"') {
      isInString = !isInString;
    } else if (isInString) {
      index += Number(character === "\\");
    } else {
      values += Number(character === "," || character === "[" || character === "{");
    }
  }
  return values > MAX_JSON_VALUES;
}
