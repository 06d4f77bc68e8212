// The parts of a URL, brought to one form whichever server passed them on.
import { BadInput } from "../format/errors.ts";
import type { Request } from "../web/request.ts";

const HOST = /^(\[[0-9a-f:.]+\]|[a-z0-9_.-]+?)\.?(?::(\d{0,5}))?$/;
const MAX_HOST_LENGTH = 270;

export function normalizeHost(host: string, scheme: Request["scheme"]): string {
  const [, name, port = ""] = (host.length <= MAX_HOST_LENGTH && HOST.exec(host.toLowerCase())) || [];
  if (name === undefined) {
    throw new BadInput("The Host header is not a host name.");
  }
  return port === "" || port === (scheme === "https" ? "443" : "80") ? name : `${name}:${port}`;
}

/** An IPv4 client of an IPv6 socket has its usual address. */
export function normalizeAddress(address = ""): string {
  return address === "unix:" ? "" : address.replace(/^::ffff:(?=\d+\.)/i, "");
}

/** The decoded path and the raw query of a request line's target, which may be an absolute URL. */
export function splitTarget(target: string): { path: string; query: string } {
  const mark = target.indexOf("?");
  const path = (mark < 0 ? target : target.slice(0, mark)).replace(/^https?:\/\/[^/]*/i, "");
  return { path: decodePercents(resolveSegments(path)), query: mark < 0 ? "" : target.slice(mark + 1) };
}

/** One slash leads, since a path that starts with two would name another host if it were made into a link. */
export function normalizePath(path: string): string {
  if (path.includes("\0")) {
    throw new BadInput("The path holds a NUL character.");
  }
  return path === "" ? "" : path.replace(/^\/*/, "/");
}

/** What follows a prefix of whole segments; undefined if the path does not start with it. */
export function pathBelow(prefix: string, path: string): string | undefined {
  return `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) : undefined;
}

/** Removes empty and dot segments, as web servers do before they run a script. */
function resolveSegments(path: string): string {
  if (!/\/[/.]/.test(path)) {
    return path;
  }
  const kept: string[] = [];
  for (const segment of path.split("/")) {
    if (segment === "..") {
      kept.pop();
    } else if (segment !== "" && segment !== ".") {
      kept.push(segment);
    }
  }
  return kept.map((segment) => `/${segment}`).join("") + (/\/\.{0,2}$/.test(path) ? "/" : "");
}

/** A percent sign that starts no escape stands for itself. */
function decodePercents(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}
