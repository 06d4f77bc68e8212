import type { Request } from "./request.ts";

export function readCookie(request: Request, name: string): string | undefined {
  const prefix = `${name}=`;
  const pair = request.headers.cookie?.split(/;\s*/).find((candidate) => candidate.startsWith(prefix));
  try {
    return pair === undefined ? undefined : decodeURIComponent(pair.slice(prefix.length).replaceAll("+", " "));
  } catch {
    return undefined;
  }
}

export interface CookieOptions {
  /** In seconds. Without it the cookie ends with the browser; 0 deletes it. */
  readonly maxAge?: number;
  /** The mount point by default. */
  readonly path?: string;
}

/** A Set-Cookie value. */
export function makeCookie(request: Request, name: string, value: string, options: CookieOptions = {}): string {
  return [
    `${name}=${encodeURIComponent(value)}`,
    `Path=${options.path ?? (request.mount || "/")}`,
    ...(options.maxAge === undefined ? [] : [`Max-Age=${options.maxAge}`]),
    "HttpOnly",
    "SameSite=Lax",
    ...(request.scheme === "https" ? ["Secure"] : []),
  ].join("; ");
}
