import { closeSync, createReadStream, openSync, readFileSync, readSync, realpathSync } from "node:fs";
import { basename } from "node:path";
import { matchesGlobList } from "../format/glob.ts";
import { contentTypeOf, knownMimetype } from "../format/mime.ts";
import { fileTag, isServable, statOf } from "../web/files.ts";
import type { Request } from "../web/request.ts";
import { type Response, respond, withHeaders } from "../web/response.ts";
import type { HostSettings } from "./settings.ts";

/** A larger file is streamed, and so is sent whole even to a client that asks for a range. */
const BUFFERED_BYTES = 32 * 1024 * 1024;

/** A repository or a cache, a backup of one, or one of SQLite's companion files. */
const STORE_NAME = /\.e?fossil|\.shale-cache|^_FOSSIL_|-(journal|wal|shm)$/i;

/** In hex, how an SQLite database, its journal and its write-ahead log begin, whatever they are named. */
const STORE_START = /^(53514c69746520666f726d6174203300|d9d505f920a163d7|377f068[23])/;

/** `files:`: a file of a known type in the directory whose path, with its leading slash, matches one of the globs. */
export function staticFile(settings: HostSettings, directory: string, request: Request): Response | undefined {
  const path = directory + request.path;
  const isWanted =
    request.path.split("/").slice(1).every(isServable) && matchesGlobList(settings.files ?? "", request.path);
  const type = isWanted ? knownMimetype(request.path) : undefined;
  const file = type === undefined ? undefined : statOf(path);
  if (type === undefined || !file?.isFile() || isWithheld(settings, path)) {
    return undefined;
  }
  const body = file.size > BUFFERED_BYTES ? createReadStream(path) : readFileSync(path);
  return withHeaders(respond(body, contentTypeOf(type)), { etag: fileTag(file), "x-content-type-options": "nosniff" });
}

function isWithheld({ errorlog, debuglog }: HostSettings, path: string): boolean {
  try {
    const real = realpathSync(path);
    const isLog = [errorlog, debuglog].some((log) => log !== undefined && statOf(log) && realpathSync(log) === real);
    return isLog || [path, real].some((name) => STORE_NAME.test(basename(name))) || STORE_START.test(startOf(real));
  } catch {
    return true;
  }
}

function startOf(path: string): string {
  const start = Buffer.alloc(16);
  const descriptor = openSync(path, "r");
  try {
    return start.toString("hex", 0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
  }
}
