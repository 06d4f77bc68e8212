// A browser keeps its draft until it is told that the save worked. Each draft has a token, which the form posts; the
// reply to a save puts it in a cookie, and every editor shown after that passes it to the script.
import { makeCookie, readCookie } from "../../web/cookies.ts";
import type { Request } from "../../web/request.ts";
import { type Response, redirect, withCookies } from "../../web/response.ts";
import type { Visit } from "../visit.ts";

const COOKIE = "shale-saved";
const LIFE_SECONDS = 90 * 86_400;
const TOKENS_KEPT = 8;
const TOKEN = /^[0-9a-z]{1,16}$/;

export function savedDrafts(request: Request): string[] {
  return (readCookie(request, COOKIE) ?? "").split(".").filter((token) => TOKEN.test(token));
}

/** The reply to a save that worked: it leads to the result, and lets the browser drop its draft. */
export function redirectSaved({ request, params }: Visit, location: string): Response {
  const response = redirect(location, 303);
  const token = params.get("draft") ?? "";
  if (!TOKEN.test(token)) {
    return response;
  }
  const tokens = [token, ...savedDrafts(request)].slice(0, TOKENS_KEPT);
  return withCookies(response, makeCookie(request, COOKIE, tokens.join("."), { maxAge: LIFE_SECONDS }));
}
