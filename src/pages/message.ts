// A message for the page that follows a redirect. It travels in a cookie, which showing it removes.
import type { Html } from "../format/html.ts";
import { makeCookie, readCookie } from "../web/cookies.ts";
import type { Request } from "../web/request.ts";
import { type Response, withCookies } from "../web/response.ts";
import { notice } from "./parts.ts";

const COOKIE = "shale-message";
const LIFE_SECONDS = 60;
/** Even if every character takes nine bytes to encode, the cookie stays under the 4 kB that browsers keep. */
const MAX_LENGTH = 400;
const TONES = ["info", "success", "warning", "error"] as const;

export function withMessage(
  response: Response,
  { request }: { readonly request: Request },
  tone: (typeof TONES)[number],
  text: string,
): Response {
  const value = Buffer.from(`${tone}:${text.slice(0, MAX_LENGTH)}`).toString();
  return withCookies(response, makeCookie(request, COOKIE, value, { maxAge: LIFE_SECONDS }));
}

/** The waiting message, and the Set-Cookie value that removes it. */
export function takeMessage(request: Request): { message: Html; cookie: string } | undefined {
  const [name, ...text] = readCookie(request, COOKIE)?.split(":") ?? [];
  const tone = TONES.find((candidate) => candidate === name);
  return tone && { message: notice(tone, text.join(":")), cookie: makeCookie(request, COOKIE, "", { maxAge: 0 }) };
}
