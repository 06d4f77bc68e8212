import { FOSSIL_WIKI, MARKDOWN, PLAIN_TEXT } from "./markup-type.ts";

export const PIKCHR = "text/x-pikchr";
export const UNKNOWN_TYPE = "application/octet-stream";

/** Fossil's own types, source code that the full table mistakes for other things, and what most requests are for. */
const COMMON_SUFFIXES: Readonly<Record<string, string>> = {
  [FOSSIL_WIKI]: "wiki",
  [MARKDOWN]: "md markdown mkd",
  [PIKCHR]: "pikchr",
  [PLAIN_TEXT]:
    "txt text log asc c cc cpp cxx h hh hpp cs go rs py rb pl pm php java kt swift lua tcl th1 sh bash bat sql ts tsx " +
    "mts jsx ini cfg conf toml yml yaml diff patch mk in rst adoc tex",
  "text/html": "html htm",
  "text/css": "css",
  "text/csv": "csv",
  "text/javascript": "js mjs cjs",
  "application/json": "json",
  "application/pdf": "pdf",
  "application/wasm": "wasm",
  "application/zip": "zip",
  "image/gif": "gif",
  "image/jpeg": "jpg jpeg",
  "image/png": "png",
  "image/svg+xml": "svg",
  "image/vnd.microsoft.icon": "ico",
  "image/webp": "webp",
  "font/woff2": "woff2",
  "video/mp4": "mp4",
};

/** In lower case and without its dot; empty if the name has none. */
export function suffixOf(path: string): string {
  const dot = path.lastIndexOf(".");
  return dot > path.lastIndexOf("/") ? path.slice(dot + 1).toLowerCase() : "";
}

/** The type that a file's name implies. `setting` is the `mimetypes` setting: pairs of a suffix and a type. */
export function knownMimetype(path: string, setting = ""): string | undefined {
  const suffix = suffixOf(path);
  return suffix === "" ? undefined : (fromSetting(suffix, setting) ?? commonType(suffix) ?? rareType(suffix));
}

export function mimetypeOf(path: string, setting?: string): string {
  return knownMimetype(path, setting) ?? UNKNOWN_TYPE;
}

/** A type in lower case and without its parameters, or undefined if the text is not one. */
export function parseMimetype(text: string): string | undefined {
  return /^\s*([\w.+-]+\/[\w.+-]+)\s*(?:;|$)/.exec(text)?.[1]?.toLowerCase();
}

/** The value for a Content-Type header, which has a charset only on text. */
export function contentTypeOf(mimetype: string): string {
  return mimetype.startsWith("text/") && !mimetype.includes(";") ? `${mimetype}; charset=utf-8` : mimetype;
}

function fromSetting(suffix: string, setting: string): string | undefined {
  for (const [, named = "", type = ""] of setting.matchAll(/^[ \t]*\*?\.?([^\s#]+)[ \t]+(\S+)/gm)) {
    if (named.toLowerCase() === suffix) {
      return parseMimetype(type);
    }
  }
  return undefined;
}

function commonType(suffix: string): string | undefined {
  return Object.keys(COMMON_SUFFIXES).find((type) => COMMON_SUFFIXES[type]?.split(" ").includes(suffix));
}

function rareType(suffix: string): string | undefined {
  const { default: mime } = require("mime") as typeof import("mime");
  return mime.getType(suffix) ?? undefined;
}
