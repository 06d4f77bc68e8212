import type { Request } from "./request.ts";

/** `true` gives a bare flag; `false` and `undefined` leave the parameter out. */
export type Query = Readonly<Record<string, string | number | boolean | undefined>>;

/** Most paths and values, of which a list has hundreds. */
const PLAIN_PATH = /^[\w./-]*$/;

/** Makes every URL of a site, so that each starts at the mount point and has its text encoded. */
export class Urls {
  constructor(
    /** Such as `https://example.org:8443`. */
    readonly origin: string,
    /** Such as `/code`; empty at the root of a host. */
    readonly mount: string,
  ) {}

  static of({ scheme, host, mount }: Request): Urls {
    return new Urls(`${scheme}://${host}`, mount);
  }

  /** The site's absolute URL, without a trailing slash. */
  get base(): string {
    return this.origin + this.mount;
  }

  /** A link within the site. The path is plain text that starts with a slash, such as `/doc/trunk/a b.md`. */
  to(path: string, query: Query = {}): string {
    return this.mount + encodePath(path) + encodeQuery(query);
  }

  /** The name goes in the query, because servers reject or rewrite some characters in paths. */
  wiki(name: string): string {
    return this.to("/wiki", { name });
  }

  info(hash: string): string {
    return this.to(`/info/${hash}`);
  }
}

export function encodePath(path: string): string {
  return PLAIN_PATH.test(path) ? path : path.split("/").map(encodeText).join("/");
}

/** With its question mark, or empty. */
export function encodeQuery(query: Query): string {
  let text = "";
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined && value !== false) {
      text += `${text === "" ? "?" : "&"}${encodeText(name)}${value === true ? "" : `=${encodeText(String(value))}`}`;
    }
  }
  return text.replaceAll("%20", "+");
}

/** Also encodes the quote and brackets that would end a link in Markdown, CSS or a single-quoted attribute. */
function encodeText(text: string): string {
  if (PLAIN_PATH.test(text)) {
    return text.replaceAll("/", "%2F");
  }
  const wellFormed = text.replace(/\p{Surrogate}/gu, "\ufffd");
  return encodeURIComponent(wellFormed).replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
}

/** What was asked for, below the mount point: the encoded path and the query. */
export function requestTarget({ path, query }: Request): string {
  return encodePath(path) + (query === "" ? "" : `?${query}`);
}
