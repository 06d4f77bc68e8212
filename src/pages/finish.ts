import { dress, type SkinContext } from "../skin/dress.ts";
import { type Response, withCookies } from "../web/response.ts";
import { takeMessage } from "./message.ts";
import type { Reply } from "./route.ts";

/** Puts a page in its skin, with the message that the request before it left. A finished response passes through. */
export function finish(reply: Reply, context: SkinContext): Response {
  if (!("title" in reply)) {
    return reply;
  }
  const waiting = takeMessage(context.request);
  if (waiting === undefined) {
    return dress(reply, context);
  }
  const withNotice = { ...context, message: waiting.message };
  return withCookies(dress(reply, withNotice), waiting.cookie);
}
