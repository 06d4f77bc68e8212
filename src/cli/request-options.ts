// The options that say how requests reach the server, and so change a request before it is answered.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { BadInput } from "../format/errors.ts";
import { normalizeHost, pathBelow, splitTarget } from "../gateway/address.ts";
import type { Application } from "../gateway/gateway.ts";
import type { HostSettings } from "../host/settings.ts";
import { deliver } from "../web/deliver.ts";
import { statOf } from "../web/files.ts";
import type { Request } from "../web/request.ts";
import { type Response, respond, TEXT_TYPE } from "../web/response.ts";
import { encodePath } from "../web/urls.ts";
import type { Arguments } from "./command.ts";

type Rewrite = (request: Request) => Request;

const ACME_PATH = /^\/\.well-known(\/[\w-][\w.-]*)+$/;
const MAX_ACME_BYTES = 64 * 1024;

export function withRequestOptions(inner: Application, args: Arguments, settings: () => HostSettings): Application {
  const [baseUrl, alias] = [args.value("baseurl"), args.value("ckout-alias")];
  const rewrites = [
    args.flag("https") && behindTls,
    baseUrl !== undefined && underBaseUrl(baseUrl),
    alias !== undefined && withCheckoutAlias(alias),
  ].filter((rewrite) => rewrite !== false);
  const servesAcme = args.flag("acme");
  return {
    log: (message) => inner.log(message),
    answer(received) {
      const proof = servesAcme ? acmeFile(settings(), received) : undefined;
      return proof === undefined
        ? inner.answer(rewrites.reduce((request, rewrite) => rewrite(request), received))
        : Promise.resolve(proof);
    },
  };
}

function behindTls(request: Request): Request {
  return { ...request, scheme: "https", host: normalizeHost(request.host, "https"), isProxied: true };
}

/** A proxy may pass the address's own path on, or strip it. */
function underBaseUrl(text: string): Rewrite {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:") {
    throw new BadInput(`The option --baseurl takes an address such as https://example.org/code, not "${text}".`);
  }
  const prefix = splitTarget(url.pathname).path.replace(/\/$/, "");
  const base = {
    scheme: url.protocol === "https:" ? "https" : "http",
    host: url.host,
    mount: encodePath(prefix),
  } as const;
  return (request) => {
    const path = (request.mount === "" ? pathBelow(prefix, request.path) : undefined) ?? request.path;
    return { ...request, ...base, path, isProxied: true };
  };
}

function withCheckoutAlias(alias: string): Rewrite {
  return (request) => {
    const rest = pathBelow(`/doc/${alias}`, request.path);
    return rest === undefined ? request : { ...request, path: `/doc/ckout${rest}` };
  };
}

/** What certbot leaves in a web root, to prove that the host is ours. */
function acmeFile({ directory, repository }: HostSettings, request: Request): Response | undefined {
  const root = repository === undefined ? directory : dirname(repository);
  const path = root !== undefined && ACME_PATH.test(request.path) ? root + request.path : "";
  const file = statOf(path);
  if (!file?.isFile() || file.size > MAX_ACME_BYTES || path.includes(".fossil")) {
    return undefined;
  }
  return deliver(request, respond(readFileSync(path), TEXT_TYPE), { compress: false });
}
