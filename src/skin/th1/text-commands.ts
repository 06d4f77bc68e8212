// Strings, lists and patterns.
import { matchesGlob, parseGlobList } from "../../format/glob.ts";
import { defineCommands, type Interpreter, withSubcommands } from "./interpreter.ts";
import { formatList, isList, parseList } from "./list.ts";
import { formatFlag, parseInteger, parseReal, toInteger } from "./numbers.ts";
import { fail } from "./signal.ts";
import { isSpace } from "./syntax.ts";

/** Comparing this many characters with parts of a pattern counts as one step. */
const COMPARISONS_PER_STEP = 100;
/** A counted repeat makes a short pattern slow to compile, so patterns are short and dear. */
const MAX_REGEXP_LENGTH = 500;
const STEPS_PER_REGEXP = 100;

const CLASSES = new Map<string, (text: string) => boolean>([
  ["alnum", (text) => /^[a-z0-9]*$/i.test(text)],
  ["double", (text) => parseReal(text) !== undefined],
  ["integer", (text) => parseInteger(text) !== undefined],
  ["list", isList],
]);

/** Lengths and positions count bytes of UTF-8. */
const stringCommands = defineCommands({
  "length string": (_, [text = ""]) => `${Buffer.byteLength(text)}`,
  "compare str1 str2": (_, [a = "", b = ""]) => `${Buffer.compare(Buffer.from(a), Buffer.from(b))}`,
  "first needle haystack": (th, [needle = "", text = ""]) => find(th, "indexOf", needle, text),
  "last needle haystack": (th, [needle = "", text = ""]) => find(th, "lastIndexOf", needle, text),
  "index string index": (_, [text = "", index = ""]) => range(text, position(text, index), position(text, index)),
  "range string first last": (_, [text = "", first = "", last = ""]) =>
    range(text, toInteger(first), position(text, last)),
  "is class string": (_, [name = "", text = ""]) =>
    formatFlag((CLASSES.get(name) ?? fail(`Expected alnum, double, integer, or list, got: ${name}`))(text)),
  "match pattern string": (th, [glob = "", text = ""]) => formatFlag(matches(th, glob, text)),
  "repeat string n": (th, [text = "", times = ""]) => {
    const count = Math.max(toInteger(times), 0);
    th.reserve(text.length * count);
    return text.repeat(count);
  },
  "trim string": (_, [text = ""]) => trimLeft(trimRight(text)),
  "trimleft string": (_, [text = ""]) => trimLeft(text),
  "trimright string": (_, [text = ""]) => trimRight(text),
});

export const textCommands = defineCommands({
  "string subcommand ...": withSubcommands(stringCommands),
  "list ...": (_, items) => formatList(items),
  "llength list": (_, [list = ""]) => `${parseList(list).length}`,
  "lindex list index": (_, [list = "", index = ""]) => parseList(list)[toInteger(index)],
  "lsearch list string": (_, [list = "", item = ""]) => `${parseList(list).indexOf(item)}`,
  "lappend var ...": ({ frame }, [name = "", ...items]) => {
    const pieces = [frame.has(name) ? frame.get(name) : "", formatList(items)];
    return frame.set(name, pieces.filter((piece) => piece !== "").join(" "));
  },
  "glob_match ?-one? ?--? patternList string": (th, args) => {
    const [list = "", text = ""] = args.slice(-2);
    const globs = args.length > 2 && args[0] === "-one" ? [list] : parseGlobList(list);
    return `${globs.findIndex((glob) => matches(th, glob, text)) + 1}`;
  },
  "regexp ?-nocase? ?--? exp string": (th, args) => {
    const [pattern = "", text = ""] = args.slice(-2);
    return formatFlag(matchesRegexp(th, pattern, text, args.length > 2 && args[0] === "-nocase"));
  },
  "linecount STRING MAX MIN": (_, [text = "", most = "", least = ""]) =>
    `${Math.max(Math.min(text.split("\n").length, toInteger(most)), toInteger(least))}`,
});

function find(th: Interpreter, method: "indexOf" | "lastIndexOf", needle: string, text: string): string {
  th.spend((needle.length * text.length) / COMPARISONS_PER_STEP ** 2);
  return needle === "" ? "-1" : `${Buffer.from(text)[method](needle)}`;
}

function position(text: string, index: string): number {
  return index === "end"
    ? Buffer.byteLength(text) - 1
    : (parseInteger(index) ?? fail(`Expected "end" or integer, got: ${index}`));
}

function range(text: string, first: number, last: number): string {
  return Buffer.from(text).toString("utf8", Math.max(first, 0), Math.max(last + 1, 0));
}

function trimLeft(text: string): string {
  return text.replace(/^[\t-\r ]+/, "");
}

function trimRight(text: string): string {
  let end = text.length;
  while (isSpace(text[end - 1] ?? "")) {
    end--;
  }
  return text.slice(0, end);
}

function matches(th: Interpreter, glob: string, text: string): boolean {
  th.spend(((glob.length + 1) * (glob.length + text.length + 1)) / COMPARISONS_PER_STEP);
  return matchesGlob(glob, text);
}

/** RE2 takes linear time, where JavaScript's own engine could be made to backtrack for ever. */
function matchesRegexp(th: Interpreter, pattern: string, text: string, ignoresCase: boolean): boolean {
  if (pattern.length > MAX_REGEXP_LENGTH) {
    fail(`a regular expression is longer than ${MAX_REGEXP_LENGTH} characters`);
  }
  th.spend(STEPS_PER_REGEXP + pattern.length);
  const { RE2JS } = require("re2js") as typeof import("re2js");
  let compiled: import("re2js").RE2JS;
  try {
    compiled = RE2JS.compile(pattern, ignoresCase ? RE2JS.CASE_INSENSITIVE : 0);
  } catch {
    return fail(`not a regular expression: ${pattern}`);
  }
  th.spend(compiled.programSize() * (1 + text.length / COMPARISONS_PER_STEP));
  return compiled.matcher(text).find();
}
