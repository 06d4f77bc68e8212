// The costly half of delivery, whose result can be cached: a reply's ETag and its compressed form.
import { digest } from "../format/hash.ts";
import { gzip } from "../runtime/bindings.ts";
import type { Request } from "./request.ts";
import { isWhole, type Response } from "./response.ts";

const COMPRESSIBLE = /^(text\/|application\/(json|javascript|xml|wasm)\b|[^;]*\+(json|xml)\b)/;
const SMALLEST_COMPRESSED_BYTES = 1024;
const LARGEST_COMPRESSED_BYTES = 16 * 1024 * 1024;

/** The highest of zlib's quick levels. The next saves 3% more of a page, and takes up to twice as long. */
const GZIP_LEVEL = 3;

export interface EncodingOptions {
  readonly compress: boolean;
}

/** Applying it a second time changes nothing. */
export function encode(request: Request, response: Response, { compress }: EncodingOptions): Response {
  const { status, body } = response;
  if (!isWhole(body) || "content-encoding" in response.headers) {
    return response;
  }
  const bytes = typeof body === "string" ? Buffer.from(body) : body;
  const headers = { ...response.headers };
  if (status === 200 && isRead(request) && !isSingleUse(response)) {
    headers.etag ??= `"${digest("sha1", `${headers["content-type"]} ${digest("sha1", bytes)}`).slice(0, 24)}"`;
  }
  const isWorthwhile = bytes.length >= SMALLEST_COMPRESSED_BYTES && bytes.length <= LARGEST_COMPRESSED_BYTES;
  if (!compress || !isWorthwhile || status === 206 || !COMPRESSIBLE.test(headers["content-type"] ?? "")) {
    return { ...response, headers, body: bytes };
  }
  headers.vary = addVary(headers.vary, "Accept-Encoding");
  if (!acceptsGzip(request)) {
    return { ...response, headers, body: bytes };
  }
  if (headers.etag?.startsWith('"')) {
    headers.etag = `W/${headers.etag}`;
  }
  headers["content-encoding"] = "gzip";
  return { ...response, headers, body: gzip(bytes, GZIP_LEVEL) };
}

/** A range is always served from the plain form. */
export function acceptsGzip({ headers }: Request): boolean {
  const codings = headers.range === undefined ? headers["accept-encoding"]?.toLowerCase().split(",") : undefined;
  return codings?.some((coding) => /^(x-)?gzip($| *; *q=(1|0\.\d*[1-9]))/.test(coding.trim())) ?? false;
}

export function isRead({ method }: Request): boolean {
  return method === "GET" || method === "HEAD";
}

/** The secret that a page shares with its Content-Security-Policy, if it has one. */
export function nonceOf({ headers }: Response): string | undefined {
  return /'nonce-([0-9a-f]{16,})'/.exec(headers["content-security-policy"] ?? "")?.[1];
}

export function addVary(vary: string | undefined, name: string): string {
  return vary === undefined ? name : vary.toLowerCase().includes(name.toLowerCase()) ? vary : `${vary}, ${name}`;
}

function isSingleUse(response: Response): boolean {
  return nonceOf(response) !== undefined || response.headers["cache-control"]?.includes("no-store") === true;
}
