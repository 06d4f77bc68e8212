// What each property of a control file means.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { BadInput } from "../format/errors.ts";
import type { SiteOptions } from "../pages/visit.ts";
import { bareValue, withoutComment } from "./control-lines.ts";
import { parseAddressRange } from "./proxy.ts";
import type { HostSettings } from "./settings.ts";

/** The settings that one line adds to those before it. */
export type Change = Partial<Omit<HostSettings, "site">> & { readonly site?: SiteOptions };

export interface PropertyInput {
  readonly value: string;
  /** The control file's folder, where relative paths start. */
  readonly folder: string;
  readonly earlier: HostSettings;
}

/** Throws BadInput for a value that it cannot take. */
type Property = (input: PropertyInput) => Change;

const JS_MODES = ["inline", "separate", "bundled"] as const;
const OFF = /^(0|off|no|false|none)$/i;

export const PROPERTIES: ReadonlyMap<string, Property> = new Map<string, Property>([
  ["repository", (input) => ({ repository: path(input), directory: undefined })],
  ["directory", (input) => ({ directory: path(input), repository: undefined })],
  ["redirect", redirect],
  ["repolist", (input) => ({ repolist: flag(input) })],
  ["notfound", (input) => ({ notfound: text(input) })],
  ["files", (input) => ({ files: required(withoutComment(input.value)) })],
  ["errorlog", (input) => ({ errorlog: text(input) === "-" ? undefined : path(input) })],
  ["cgi-debug", (input) => ({ debuglog: path(input) })],
  ["nocompress", (input) => ({ nocompress: flag(input) })],
  ["cache", (input) => ({ cache: OFF.test(text(input)) ? false : path(input) })],
  ["trust-proxy", trustProxy],
  ["mainmenu", (input) => ({ menuFile: path(input) })],
  ["skin", (input) => ({ site: { skin: text(input).includes("/") ? path(input) : text(input) } })],
  ["jsmode", jsmode],
  ["localauth", (input) => ({ site: { localauth: flag(input) ? "setting" : undefined } })],
  ["nossl", (input) => ({ site: { nossl: flag(input) } })],
  ["timeout", timeout],
  ["extroot", (input) => ({ site: { extroot: path(input) } })],
  ["modules", (input) => ({ site: { modules: path(input) } })],
  ["fallback", (input) => ({ site: { fallback: path(input) } })],
  ["setenv", setenv],
  ["home", (input) => variable(input, "HOME", path(input))],
]);

function required(value: string): string {
  if (value === "") {
    throw new BadInput("needs a value");
  }
  return value;
}

function text({ value }: PropertyInput): string {
  return required(bareValue(value));
}

/** Fossil has no quotes or trailing comments, so a file whose name holds them is taken at its word. */
function path(input: PropertyInput): string {
  const literal = resolve(input.folder, required(input.value));
  const bare = bareValue(input.value);
  return bare === input.value || existsSync(literal) ? literal : resolve(input.folder, required(bare));
}

function flag({ value }: PropertyInput): boolean {
  const word = bareValue(value);
  if (!OFF.test(word) && !/^(|1|on|yes|true)$/i.test(word)) {
    throw new BadInput(`takes no value, or on or off, not "${word}"`);
  }
  return !OFF.test(word);
}

function timeout(input: PropertyInput): Change {
  const seconds = /^(\d{1,6}(?:\.\d+)?) ?(?:s|secs?|seconds?)?$/i.exec(text(input))?.[1];
  if (seconds === undefined) {
    throw new BadInput(`takes a number of seconds, such as 300, or 0 for no limit, not "${text(input)}"`);
  }
  return { site: { timeout: Number(seconds) } };
}

function jsmode(input: PropertyInput): Change {
  const mode = JS_MODES.find((candidate) => candidate === text(input).toLowerCase());
  if (mode === undefined) {
    throw new BadInput(`takes one of ${JS_MODES.join(", ")}, not "${text(input)}"`);
  }
  return { site: { jsmode: mode } };
}

function redirect(input: PropertyInput): Change {
  const value = withoutComment(input.value);
  const gap = value.search(/\s\S+$/);
  if (gap < 0) {
    throw new BadInput("takes a repository or *, and then a URL");
  }
  const source = value.slice(0, gap).trimEnd();
  const repository = source === "*" ? source : path({ ...input, value: source });
  return { redirects: [...(input.earlier.redirects ?? []), { repository, url: bareValue(value.slice(gap + 1)) }] };
}

function trustProxy(input: PropertyInput): Change {
  const ranges = text(input)
    .split(/[\s,]+/)
    .filter(Boolean);
  const faulty = ranges.find((range) => parseAddressRange(range) === undefined);
  if (faulty !== undefined) {
    throw new BadInput(`takes addresses or ranges, such as 127.0.0.1 or 10.0.0.0/8, not "${faulty}"`);
  }
  return { trustProxy: [...(input.earlier.trustProxy ?? []), ...ranges] };
}

function setenv(input: PropertyInput): Change {
  const [, name = "", value = ""] = /^([^\s=]*)=?\s*(.*)$/s.exec(input.value) ?? [];
  return variable(input, required(name), value);
}

function variable({ earlier }: PropertyInput, name: string, value: string): Change {
  return { site: { environment: { ...earlier.site.environment, [name]: value } } };
}
