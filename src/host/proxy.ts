import type { BlockList } from "node:net";
import { BoundedMap } from "../format/bounded-map.ts";
import type { Request } from "../web/request.ts";
import { encodePath } from "../web/urls.ts";

interface AddressRange {
  readonly address: string;
  readonly bits: number;
  readonly family: "ipv4" | "ipv6";
}

/** In `trust-proxy:`, a peer on a Unix socket, which has no address. */
const UNIX_PEER = "unix";

const PROXY_HEADER = /^(forwarded$|via$|x-real-ip$|x-forwarded-)/;
const HOST = /^(\[[0-9a-f:.]+\]|[a-z0-9._-]+)(:\d{1,5})?$/;

const LISTS_KEPT = 4;
const lists = new BoundedMap<string, BlockList>(LISTS_KEPT);

function net(): typeof import("node:net") {
  return process.getBuiltinModule("node:net");
}

/** `10.0.0.0/8`, `::1` or `unix`; undefined for anything else. */
export function parseAddressRange(text: string): AddressRange | typeof UNIX_PEER | undefined {
  if (text === UNIX_PEER) {
    return text;
  }
  const [, address = "", length] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const version = net().isIP(address);
  const width = version === 4 ? 32 : 128;
  const bits = Number(length ?? width);
  return version === 0 || bits > width ? undefined : { address, bits, family: version === 4 ? "ipv4" : "ipv6" };
}

/** The request as the visitor made it, if a trusted proxy says how that was. Anyone's headers mark it as proxied. */
export function throughProxy(request: Request, trusted: readonly string[] = []): Request {
  if (!Object.keys(request.headers).some((name) => PROXY_HEADER.test(name))) {
    return request;
  }
  if (!isTrusted(request.remoteAddress, trusted)) {
    return { ...request, isProxied: true };
  }
  const proto = forwarded(request, "proto").at(-1)?.toLowerCase();
  const scheme = proto === "https" || proto === "http" ? proto : request.scheme;
  const named = forwarded(request, "host").at(-1)?.toLowerCase() ?? "";
  const host = HOST.test(named) ? named : request.host;
  const prefix = (request.headers["x-forwarded-prefix"] ?? "").split("/").filter(Boolean);
  // Each proxy appends its peer. Whatever stands before the first stranger is that stranger's own claim.
  const chain = forwarded(request, "for").map(withoutPort);
  return {
    ...request,
    isProxied: true,
    scheme,
    host: host.replace(scheme === "https" ? /:443$/ : /:80$/, ""),
    mount: prefix.map((segment) => `/${encodePath(segment)}`).join("") + request.mount,
    remoteAddress: chain.findLast((address) => !isTrusted(address, trusted)) ?? chain[0] ?? request.remoteAddress,
  };
}

/** The X- header counts first: most proxies set only that, and would pass a visitor's own Forwarded header on. */
function forwarded({ headers }: Request, name: "for" | "host" | "proto"): string[] {
  const listed = headers[`x-forwarded-${name}`];
  if (listed !== undefined || headers["x-forwarded-for"] !== undefined) {
    return listed?.split(",").map((value) => value.trim()) ?? [];
  }
  const pairs = (headers.forwarded ?? "").split(/[;,]/).map((pair) => pair.trim().split("="));
  return pairs.filter(([key]) => key?.toLowerCase() === name).map(([, value = ""]) => value.replaceAll('"', ""));
}

function withoutPort(address: string): string {
  return /^\[(.*)\]/.exec(address)?.[1] ?? address.replace(/^([\d.]+):\d+$/, "$1");
}

function isTrusted(address: string, trusted: readonly string[]): boolean {
  if (address === "" || trusted.length === 0) {
    return trusted.includes(UNIX_PEER);
  }
  const list = lists.remember(trusted.join(), () => listOf(trusted));
  return list.check(address, address.includes(":") ? "ipv6" : "ipv4");
}

function listOf(ranges: readonly string[]): BlockList {
  const list = new (net().BlockList)();
  for (const range of ranges.map(parseAddressRange).filter((parsed) => typeof parsed === "object")) {
    list.addSubnet(range.address, range.bits, range.family);
  }
  return list;
}
