import { ForeignOrigin } from "../format/errors.ts";
import { contentType, isSync, type Request } from "./request.ts";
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
  // This is a script: a browser would have sent an Origin with either.
  if (contentType(request) === "application/json" || isSync(request)) {
    return true;
  }
  if (referer !== undefined) {
    return `${referer}/`.startsWith(`${own}/`);
  }
  // Fossil lets scripts log in without naming a page.
  return LOGIN_PATHS.includes(request.path);
}
