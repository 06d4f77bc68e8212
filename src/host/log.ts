import { appendFileSync } from "node:fs";
import { errorCode } from "../format/errors.ts";
import type { Request } from "../web/request.ts";
import { requestTarget } from "../web/urls.ts";
import type { HostSettings } from "./settings.ts";

const STANDARD_ERROR = 2;
const MAX_ENTRY_LENGTH = 4000;
const SECRET_HEADERS = ["authorization", "proxy-authorization", "cookie"];

/** One line in `errorlog:`, or else on standard error, which web servers add to their own log. */
export function logError(settings: HostSettings, request: Request | undefined, message: string): void {
  append(settings.errorlog, request === undefined ? message : `${summarize(request)}: ${message}`);
}

/** One line in `cgi-debug:`, with all that the gateway made of a request but its credentials and body. */
export function logRequest(file: string, request: Request, status: number): void {
  const headers = Object.entries(request.headers).map(
    ([name, value]) => `${name}=${SECRET_HEADERS.includes(name) ? "(hidden)" : JSON.stringify(value)}`,
  );
  const place = `origin=${request.scheme}://${request.host} mount=${request.mount} path=${JSON.stringify(request.path)}`;
  append(file, `${summarize(request)}: ${status} ${place} body=${request.body.length} ${headers.join(" ")}`);
}

function summarize(request: Request): string {
  const target = requestTarget(request).replace(/([?&](?:p|password|authToken)=)[^&]*/g, "$1(hidden)");
  return `${request.remoteAddress || "-"} ${request.method} ${request.mount}${target.slice(0, MAX_ENTRY_LENGTH / 4)}`;
}

function append(file: string | undefined, entry: string): void {
  // Visitors' text reaches the log, and must not start a line of its own or steer a terminal.
  const escaped = entry
    .slice(0, MAX_ENTRY_LENGTH)
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, (character) =>
      character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  try {
    appendFileSync(file ?? STANDARD_ERROR, `${new Date().toISOString()} shale: ${escaped}\n`, { mode: 0o640 });
  } catch (error) {
    if (file !== undefined) {
      append(undefined, `cannot write to ${file} (${errorCode(error)}): ${entry}`);
    }
  }
}
