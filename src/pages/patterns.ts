// Parameters that hold patterns.
import { BadInput } from "../format/errors.ts";
import { matchesGlob, parseGlobList } from "../format/glob.ts";
import type { Params } from "../web/params.ts";

export type Matcher = (text: string) => boolean;

const MAX_PATTERN_LENGTH = 1000;

export function readPattern(params: Params, name: string): string | undefined {
  const pattern = params.optional(name);
  if (pattern !== undefined && pattern.length > MAX_PATTERN_LENGTH) {
    throw new BadInput(`The parameter "${name}" can have at most ${MAX_PATTERN_LENGTH} characters.`);
  }
  return pattern;
}

export function readGlobs(params: Params, name: string): string[] | undefined {
  const list = readPattern(params, name);
  return list === undefined ? undefined : parseGlobList(list);
}

export function readGlobMatcher(params: Params, name: string): Matcher | undefined {
  const globs = readGlobs(params, name);
  return globs && ((text) => globs.some((glob) => matchesGlob(glob, text)));
}

/** RE2 never backtracks, so no expression can stall a worker. */
export function readRegexpMatcher(params: Params, name: string): Matcher | undefined {
  const pattern = readPattern(params, name);
  if (pattern === undefined) {
    return undefined;
  }
  const { RE2JS } = require("re2js") as typeof import("re2js");
  try {
    const expression = RE2JS.compile(pattern);
    return (text) => expression.matcher(text).find();
  } catch (cause) {
    throw new BadInput(`The parameter "${name}" is not a regular expression: "${pattern}".`, { cause });
  }
}
