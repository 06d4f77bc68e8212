/** One request, the same whichever gateway it came through. */
export interface Request {
  readonly method: string;
  readonly scheme: "http" | "https";
  /** Lower-case, with the port unless it is the scheme's default. */
  readonly host: string;
  /** The URL path of the site, percent-encoded, without a trailing slash: `/code`, or empty at the root. */
  readonly mount: string;
  /** The rest of the URL path, decoded once: empty, or starting with a slash. */
  readonly path: string;
  /** Still encoded, without the question mark. */
  readonly query: string;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  readonly body: Buffer;
  readonly remoteAddress: string;
  /** The user that the web server authenticated, if any. */
  readonly remoteUser?: string;
  /** Whether anything shows that a proxy passed the request on, trusted or not. */
  readonly isProxied: boolean;
}

export function isSync(request: Request): boolean {
  return request.method === "POST" && contentType(request).startsWith("application/x-fossil");
}

/** The body's media type in lower case, without parameters. */
export function contentType(request: Request): string {
  return (request.headers["content-type"] ?? "").replace(/;.*/s, "").trim().toLowerCase();
}
