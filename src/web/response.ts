/** One reply, the same whichever gateway will send it. */
export interface Response {
  readonly status: number;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string>>;
  /** The values of Set-Cookie headers. */
  readonly cookies?: readonly string[];
  /** A stream is read only as fast as the client takes it. */
  readonly body: string | Buffer | AsyncIterable<Uint8Array>;
  /** Until this time, the same request gets the same reply while the repository is unchanged. Absent: never keep it. */
  readonly validUntil?: number;
}

export const HTML_TYPE = "text/html; charset=utf-8";
export const TEXT_TYPE = "text/plain; charset=utf-8";

export function isWhole(body: Response["body"]): body is string | Buffer {
  return typeof body === "string" || Buffer.isBuffer(body);
}

export function respond(body: Response["body"], type: string, status = 200): Response {
  return { status, headers: { "content-type": type }, body };
}

export function json(value: unknown, status = 200): Response {
  return respond(`${JSON.stringify(value)}\n`, "application/json", status);
}

/** The location must be encoded already, as the URLs from `Urls` are. */
export function redirect(location: string, status = 302): Response {
  return { status, headers: { location, "content-type": TEXT_TYPE }, body: `See ${location}\n` };
}

export function withHeaders(response: Response, headers: Readonly<Record<string, string>>): Response {
  return { ...response, headers: { ...response.headers, ...headers } };
}

export function withCookies(response: Response, ...cookies: string[]): Response {
  return { ...response, cookies: [...(response.cookies ?? []), ...cookies] };
}

/** A Content-Disposition value that keeps any file name. */
export function disposition(kind: "inline" | "attachment", filename: string): string {
  const plain = filename.replace(/[^ -~]|["\\%]/g, "_");
  const exact = [...Buffer.from(filename)].map((byte) => `%${byte.toString(16).padStart(2, "0")}`).join("");
  return plain === filename
    ? `${kind}; filename="${plain}"`
    : `${kind}; filename="${plain}"; filename*=UTF-8''${exact}`;
}
