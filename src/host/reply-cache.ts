// Whole replies, kept in memory and on disk. Nothing is ever invalidated: a key holds all that its reply depends on.
import { BoundedMap } from "../format/bounded-map.ts";
import { digest, randomHex } from "../format/hash.ts";
import { cachePath } from "../repo/cache-files.ts";
import { folderStamp, joinStamps } from "../repo/stamps.ts";
import { BUILD } from "../runtime/embedded.ts";
import { acceptsGzip, nonceOf } from "../web/encode.ts";
import type { Request } from "../web/request.ts";
import { isWhole, type Response, withHeaders } from "../web/response.ts";
import { readRecord, writeRecord } from "./reply-file.ts";
import type { HostSettings } from "./settings.ts";

const MEMORY_BYTES = 32 * 1024 * 1024;
const MAX_BODY_BYTES = 2 * 1024 * 1024;
const ENTRY_OVERHEAD_BYTES = 1024;

const KEPT_STATUSES = [200, 301, 302, 303, 307, 308, 404];
const KEYED_HEADERS = ["accept-encoding", "authorization", "cookie"];

/** What replies are made from. */
export interface Source {
  /** The cache's files are named after it. */
  readonly path: string;
  stamp(): string | undefined;
}

interface Kept extends Response {
  readonly body: Buffer;
  readonly validUntil: number;
}

const recent = new BoundedMap<string, Kept>(
  MEMORY_BYTES,
  ({ body }, key) => body.length + key.length + ENTRY_OVERHEAD_BYTES,
);

/** The kept reply to this request, or else a newly made one. */
export async function throughCache(
  settings: HostSettings,
  source: Source,
  request: Request,
  make: () => Promise<Response>,
): Promise<Response> {
  const { cache, site } = settings;
  if (cache === false || site.checkout !== undefined || !isRepeatable(request)) {
    return make();
  }
  // Taken before the reply is made, so that a write in between can only make the reply newer than its key.
  const folders = [site.skin?.includes("/") ? site.skin : undefined, site.modules];
  const stamp = joinStamps([BUILD, source.stamp(), ...folders.map((folder) => (folder ? folderStamp(folder) : ""))]);
  if (stamp === undefined) {
    return make();
  }
  const key = JSON.stringify([stamp, source.path, site, describeRequest(settings, request)]);
  const file = (): string => `${cachePath(source.path, cache)}-replies`;
  const kept = recent.get(key) ?? recall(file(), key);
  if (kept !== undefined && Date.now() < kept.validUntil) {
    return withHeaders(withNewNonce(kept), { "cache-status": "Shale; hit" });
  }
  const response = await make();
  const keepable = request.method === "GET" ? toKept(response) : undefined;
  if (keepable !== undefined) {
    recent.set(key, keepable);
    writeRecord(file(), stamp, key, serialize(keepable));
  }
  return response;
}

/** Passwords are checked every time, so that failures are counted and none is written to disk in any form. */
function isRepeatable({ method, headers, body, query }: Request): boolean {
  const hasToken = query.includes("%") ? new URLSearchParams(query).has("authToken") : query.includes("authToken");
  return (method === "GET" || method === "HEAD") && body.length === 0 && !("authorization" in headers) && !hasToken;
}

function describeRequest({ site, nocompress }: HostSettings, request: Request): unknown[] {
  const { scheme, host, mount, path, query, headers, remoteUser } = request;
  // Fossil ties an anonymous login's cookie to the browser's name.
  const cookies = headers.cookie && digest("sha256", JSON.stringify([headers.cookie, headers["user-agent"]]));
  const locality = site.localauth && [request.remoteAddress, request.isProxied];
  const encoding = !nocompress && acceptsGzip(request);
  return [scheme, host, mount, path, query, headers["content-type"], encoding, cookies, remoteUser, locality];
}

function toKept({ status, headers, cookies = [], body, validUntil }: Response): Kept | undefined {
  const varies = (headers.vary?.toLowerCase().split(/\s*,\s*/) ?? []).some((name) => !KEYED_HEADERS.includes(name));
  const isForbidden = varies || cookies.length > 0 || headers["cache-control"]?.includes("no-store");
  if (validUntil === undefined || isForbidden || !KEPT_STATUSES.includes(status) || !isWhole(body)) {
    return undefined;
  }
  const length = Buffer.byteLength(body);
  if (length > MAX_BODY_BYTES) {
    return undefined;
  }
  // A copy, since the body may be a small part of a large buffer that would otherwise be kept alive.
  const copy = Buffer.alloc(length);
  copy.set(typeof body === "string" ? Buffer.from(body) : body);
  return { status, headers, body: copy, validUntil: Math.min(validUntil, Number.MAX_SAFE_INTEGER) };
}

function serialize({ body, ...head }: Kept): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), body]);
}

function recall(file: string, key: string): Kept | undefined {
  const record = readRecord(file, key);
  if (record === undefined) {
    return undefined;
  }
  const end = record.indexOf("\n");
  const kept: Kept = { ...JSON.parse(record.toString("utf8", 0, end)), body: record.subarray(end + 1) };
  recent.set(key, kept);
  return kept;
}

/** A nonce that two visitors shared would be no secret. */
function withNewNonce(kept: Kept): Response {
  const used = nonceOf(kept);
  if (used === undefined) {
    return kept;
  }
  const nonce = randomHex(used.length);
  const policy = kept.headers["content-security-policy"]?.replaceAll(used, nonce) ?? "";
  const body = Buffer.from(kept.body.toString("latin1").replaceAll(used, nonce), "latin1");
  return withHeaders({ ...kept, body }, { "content-security-policy": policy });
}
