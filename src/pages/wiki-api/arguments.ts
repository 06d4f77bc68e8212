// The arguments of a command of Fossil's JSON API.
import { Params } from "../../web/params.ts";
import { contentType } from "../../web/request.ts";
import type { Visit } from "../visit.ts";
import { isObject, readObject } from "./body.ts";
import { CodedFault, ResultCode } from "./envelope.ts";

/** The types under which Fossil reads a body as JSON. */
const JSON_TYPES = ["application/json", "application/javascript", "text/plain"];

/** The fields of the posted payload, and then those of the path and query. A payload that is a string is `body`. */
export function readArguments({ request, params }: Visit): Params {
  const isJson = request.body.length > 0 && JSON_TYPES.includes(contentType(request));
  const payload = isJson ? readObject(request).payload : undefined;
  const posted = Object.entries(isObject(payload) ? payload : { body: payload })
    .filter(([, value]) => ["string", "number", "boolean"].includes(typeof value))
    .map(([name, value]): [string, string] => [name, String(value)]);
  return new Params(new URLSearchParams([...posted, ...params.entries()]));
}

export function required(value: string | undefined, name: string, code: number = ResultCode.missingArgument): string {
  if (value === undefined) {
    throw new CodedFault(code, `The argument "${name}" is missing.`);
  }
  return value;
}
