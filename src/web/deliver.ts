import { addVary, type EncodingOptions, encode, isRead, nonceOf } from "./encode.ts";
import type { Request } from "./request.ts";
import { isWhole, type Response, TEXT_TYPE, withHeaders } from "./response.ts";
import { discard } from "./stream.ts";

/** The last step of every reply: compression, caching rules, conditional and range requests, length and HEAD. */
export function deliver(request: Request, made: Response, options: EncodingOptions): Response {
  const response = withCachingRules(request, encode(request, made, options));
  const { status, headers, body } = response;
  if (status === 204 || status === 304) {
    return withoutBody(response);
  }
  const isSelectable = status === 200 && isRead(request);
  if (isSelectable && matchesAny(request.headers["if-none-match"], headers.etag)) {
    const kept = Object.entries(headers).filter(([name]) => !/^content-(type|length|encoding)$/.test(name));
    return withoutBody({ ...response, status: 304, headers: Object.fromEntries(kept) });
  }
  const sized = Buffer.isBuffer(body) && isSelectable ? selectRange(request, response, body) : withLength(response);
  return request.method === "HEAD" ? withoutBody(sized) : sized;
}

/** Unless the page says otherwise, any cache may keep a reply, but must ask whether it is still right before each use. */
function withCachingRules(request: Request, response: Response): Response {
  const { headers, cookies = [] } = response;
  if (cookies.length > 0 && !/private|no-store/.test(headers["cache-control"] ?? "")) {
    return withHeaders(response, { "cache-control": "private, no-cache" });
  }
  if ("cache-control" in headers || !isRead(request)) {
    return response;
  }
  const isPersonal = "authorization" in request.headers || request.remoteUser !== undefined;
  const isShared = !isPersonal && nonceOf(response) === undefined;
  const rules = {
    // nginx takes no-cache to mean no-store, unless this comes first. A time in the past has it keep the reply, and ask.
    ...(isShared && request.isProxied && "etag" in headers && { "x-accel-expires": "@1" }),
    "cache-control": isShared ? "no-cache" : "private, no-cache",
    vary: addVary(headers.vary, "Cookie"),
  };
  return withHeaders(response, rules);
}

function matchesAny(candidates: string | undefined, etag: string | undefined): boolean {
  if (candidates === undefined || etag === undefined) {
    return false;
  }
  const opaque = (tag: string): string => tag.trim().replace(/^W\//, "");
  return candidates.split(",").some((candidate) => [opaque(etag), "*"].includes(opaque(candidate)));
}

/** One range is served. For several, or a malformed one, the standard allows the whole body. */
function selectRange(request: Request, response: Response, body: Buffer): Response {
  const { etag, "content-encoding": encoding } = response.headers;
  if (etag === undefined || encoding !== undefined) {
    return withLength(response);
  }
  const { range = "", "if-range": condition } = request.headers;
  const [, first = "", last = ""] = /^bytes=(\d*)-(\d*)$/i.exec(range) ?? [];
  const isCurrent = condition === undefined || (condition === etag && !etag.startsWith("W/"));
  const isBackwards = first !== "" && last !== "" && Number(first) > Number(last);
  if (first + last === "" || isBackwards || !isCurrent) {
    return withLength(withHeaders(response, { "accept-ranges": "bytes" }));
  }
  const start = first === "" ? Math.max(0, body.length - Number(last)) : Number(first);
  const end = first === "" || last === "" ? body.length : Math.min(Number(last) + 1, body.length);
  if (start >= end) {
    const headers = { "content-type": TEXT_TYPE, "content-range": `bytes */${body.length}` };
    return withLength({
      status: 416,
      headers,
      body: `The range is outside the ${body.length} bytes that there are.\n`,
    });
  }
  const part = { ...response, status: 206, body: body.subarray(start, end) };
  return withLength(withHeaders(part, { "content-range": `bytes ${start}-${end - 1}/${body.length}` }));
}

function withLength(response: Response): Response {
  const { body } = response;
  return isWhole(body) ? withHeaders(response, { "content-length": String(Buffer.byteLength(body)) }) : response;
}

function withoutBody(response: Response): Response {
  if (!isWhole(response.body)) {
    discard(response.body);
  }
  return { ...response, body: "" };
}
