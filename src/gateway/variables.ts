// CGI, FastCGI and SCGI all describe a request by the variables of RFC 3875. Servers differ in which they set.
import { BadInput } from "../format/errors.ts";
import type { Request } from "../web/request.ts";
import { encodePath } from "../web/urls.ts";
import { normalizeAddress, normalizeHost, normalizePath, pathBelow, splitTarget } from "./address.ts";
import { checkBodySize } from "./gateway.ts";

export type Variables = Readonly<Record<string, string | undefined>>;

/** nginx passes a repeated header on as a repeated variable, and HTTP/2 clients send each cookie separately. */
export function variablesOf(pairs: readonly (readonly [string, string])[]): Variables {
  const variables: Record<string, string> = Object.create(null);
  for (const [name, value] of pairs) {
    const isRepeated = name.startsWith("HTTP_") && name !== "HTTP_HOST" && name in variables;
    variables[name] = isRepeated ? `${variables[name]}${name === "HTTP_COOKIE" ? ";" : ","} ${value}` : value;
  }
  return variables;
}

/** Undefined if the server did not say. */
export function declaredLength({ CONTENT_LENGTH: text }: Variables): number | undefined {
  if (text === undefined || text === "") {
    return undefined;
  }
  if (!/^\d+$/.test(text)) {
    throw new BadInput("The request's Content-Length is not a number.");
  }
  checkBodySize(Number(text));
  return Number(text);
}

export function requestFromVariables(variables: Variables, body: Buffer): Request {
  if (body.length < (declaredLength(variables) ?? 0)) {
    throw new BadInput("The request's body was cut short.");
  }
  const isSecure = /^(on|1|yes|true)$/i.test(variables.HTTPS ?? "") || variables.REQUEST_SCHEME === "https";
  const scheme = isSecure ? "https" : "http";
  const target = splitTarget(variables.REQUEST_URI ?? "");
  const { script, path } = locate(variables, target.path);
  return {
    method: variables.REQUEST_METHOD || "GET",
    scheme,
    host: normalizeHost(variables.HTTP_HOST || serverHost(variables), scheme),
    mount: encodePath(normalizePath(script).replace(/\/$/, "")),
    path: normalizePath(path),
    query: variables.QUERY_STRING || target.query,
    headers: headersOf(variables),
    body,
    remoteAddress: normalizeAddress(variables.REMOTE_ADDR),
    remoteUser: variables.REMOTE_USER || undefined,
    isProxied: false,
  };
}

/** Whichever of SCRIPT_NAME and PATH_INFO is missing is what the other leaves of the whole path. */
function locate({ SCRIPT_NAME: name, PATH_INFO: info }: Variables, whole: string): { script: string; path: string } {
  if (name === undefined && info) {
    return { script: whole.endsWith(info) ? whole.slice(0, -info.length) : "", path: info };
  }
  const script = (name ?? "").replace(/\/$/, "");
  return { script, path: info || (pathBelow(script, whole) ?? "") };
}

function serverHost({ SERVER_NAME: name, SERVER_PORT: port = "" }: Variables): string {
  return `${name?.includes(":") && !name.startsWith("[") ? `[${name}]` : name || "localhost"}:${port}`;
}

function headersOf(variables: Variables): Request["headers"] {
  const headers: Record<string, string | undefined> = {};
  for (const name of Object.keys(variables)) {
    if (name.startsWith("HTTP_") || (/^CONTENT_(TYPE|LENGTH)$/.test(name) && variables[name])) {
      headers[name.replace("HTTP_", "").toLowerCase().replaceAll("_", "-")] = variables[name];
    }
  }
  // Apache hides this header from scripts. The usual rewrite rule restores it, empty or under another name.
  const authorization = headers.authorization || variables.REDIRECT_HTTP_AUTHORIZATION;
  delete headers.authorization;
  return authorization ? { ...headers, authorization } : headers;
}
