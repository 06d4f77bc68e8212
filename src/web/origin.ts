import { ForeignOrigin } from "../format/errors.ts";
import { contentType, type Request } from "./request.ts";
import { Urls } from "./urls.ts";

const LOGIN_PATHS = ["/login", "/json/login"];

/** Refuses a write that a page on another site could have made the visitor's browser send. */
export function requireSameOrigin(request: Request): void {
  if (!isSameOrigin(request)) {
    throw new ForeignOrigin(`This change was not sent from a page of ${Urls.of(request).origin}, so it was not made.`);
  }
}

function isSameOrigin(request: Request): boolean {
  const { origin, referer, "sec-fetch-site": site } = request.headers;
  // Only browsers set this header, and it stays right behind a proxy that hides the true scheme or host from us.
  if (site !== undefined) {
    return site === "same-origin";
  }
  const own = Urls.of(request).origin;
  if (origin !== undefined) {
    return origin === own;
  }
  if (referer !== undefined) {
    return `${referer}/`.startsWith(`${own}/`);
  }
  // This is a script. No form can post JSON, and Fossil lets scripts log in without naming a page.
  return contentType(request) === "application/json" || LOGIN_PATHS.includes(request.path);
}
