import { BadInput } from "../format/errors.ts";
import { MAX_PAGE_NAME_BYTES } from "../format/limits.ts";
import { compareBytes } from "../format/text.ts";

export const FORK_PREFIX = "fork/";
export const RECORD_PREFIX = "record/";

/** Throws unless Fossil would accept the name for a page. */
export function checkName(name: string): void {
  const fault = faultOf(name);
  if (fault !== undefined) {
    throw new BadInput(`A page name ${fault}.`);
  }
}

export function isWellFormed(name: string): boolean {
  return faultOf(name) === undefined;
}

/** The page for trying things out, which is never stored. */
export function isSandbox(name: string): boolean {
  return /^sand ?box$/i.test(name);
}

/** Authors' forks and modules' records are stored as pages, but are not shown among them. */
export function isListed(name: string): boolean {
  return !name.startsWith(FORK_PREFIX) && !name.startsWith(RECORD_PREFIX);
}

/** The kind of object that a page such as `branch/NAME` describes. */
export function describedKind(name: string): "branch" | "tag" | "checkin" | "ticket" | undefined {
  return (["branch", "tag", "checkin", "ticket"] as const).find((kind) => name.startsWith(`${kind}/`));
}

/** The order of Fossil's lists, which ignores the case of ASCII letters. */
export function byFoldedName(a: { name: string }, b: { name: string }): number {
  const fold = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return compareBytes(fold(a.name), fold(b.name));
}

export function forkName(login: string, page: string): string {
  return `${FORK_PREFIX}${login.replace(/[%/]/g, encodeURIComponent)}/${page}`;
}

export function parseForkName(name: string): { login: string; page: string } | undefined {
  const [, login, page] = /^fork\/([^/]+)\/(.+)$/s.exec(name) ?? [];
  if (login === undefined || page === undefined) {
    return undefined;
  }
  return { login: login.replace(/%(25|2F)/g, decodeURIComponent), page };
}

/** A name as it must be written in Markdown or Fossil wiki markup so that it stays text. */
export function asText(name: string): string {
  return name.replace(/[&<>[\]*_`\\$~]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function faultOf(name: string): string | undefined {
  const bytes = Buffer.byteLength(name);
  if (bytes === 0) {
    return "cannot be empty";
  }
  if (bytes > MAX_PAGE_NAME_BYTES) {
    return `can have at most ${MAX_PAGE_NAME_BYTES} bytes, and "${name.slice(0, 2 * MAX_PAGE_NAME_BYTES)}" has ${bytes}`;
  }
  if (/[^ -\u{10ffff}]|\p{Surrogate}/u.test(name)) {
    return "cannot hold line breaks, tabs or other control characters";
  }
  return /^ | $| {2}/.test(name) ? "cannot start or end with a space, or have two spaces in a row" : undefined;
}
