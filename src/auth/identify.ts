import { matchesGlobList } from "../format/glob.ts";
import type { Repository } from "../repo/repository.ts";
import { listUsers } from "../repo/users.ts";
import { readCookie } from "../web/cookies.ts";
import type { Request } from "../web/request.ts";
import { accountEnd, authenticate, findAccount } from "./accounts.ts";
import { isLoopbackHost } from "./loopback.ts";
import { identityOfCookie, loginCookieName } from "./session.ts";
import { type Identity, Visitor } from "./visitor.ts";

export interface IdentifyOptions {
  /** `setting` signs a loopback visitor in as the setup user unless the repository forbids it; `always` is for `ui`. */
  readonly localauth?: "setting" | "always";
}

const LOOPBACK_ADDRESSES = ["127.0.0.1", "::1", "::ffff:127.0.0.1"];

/** A local visitor has the file itself, and so every capability. */
const LOCAL_LETTERS = "sxy";

const FOREVER = Number.POSITIVE_INFINITY;

/** Programs may use HTTP Basic whatever the repository's setting, and may send the cookie's value as `authToken`. */
export function identify(repo: Repository, request: Request, options: IdentifyOptions, isProgram = false): Visitor {
  if (isLocal(repo, request, options)) {
    const setupUser = listUsers(repo).find((user) => user.capabilities.includes("s"));
    return Visitor.of(repo, setupUser?.login ?? "local", LOCAL_LETTERS, FOREVER);
  }
  const identity = byToken(repo, request, isProgram) ?? byWebServer(repo, request) ?? byBasic(repo, request, isProgram);
  return visitorOf(repo, request, identity ?? { validUntil: FOREVER });
}

/** The visitor with that login, and with what `public-pages` adds for this request. */
export function visitorOf(repo: Repository, request: Request, { login, validUntil }: Identity): Visitor {
  const globs = repo.config.text("public-pages");
  const isPublic = globs && matchesGlobList(globs, request.query ? `${request.path}?${request.query}` : request.path);
  return Visitor.of(repo, login, isPublic ? (repo.config.text("default-perms") ?? "u") : "", validUntil);
}

/** The host name counts too: a proxy that adds no header, or a rebound DNS name, still arrives from loopback. */
function isLocal(repo: Repository, request: Request, { localauth }: IdentifyOptions): boolean {
  return (
    localauth !== undefined &&
    !request.isProxied &&
    request.scheme === "http" &&
    LOOPBACK_ADDRESSES.includes(request.remoteAddress) &&
    isLoopbackHost(request.host) &&
    (localauth === "always" || !repo.config.flag("localauth"))
  );
}

function byToken(repo: Repository, request: Request, isProgram: boolean): Identity | undefined {
  const cookie = request.headers.cookie === undefined ? undefined : readCookie(request, loginCookieName(repo));
  const token = (isProgram ? offeredToken(request) : undefined) ?? cookie;
  return token === undefined ? undefined : identityOfCookie(repo, token, request.headers["user-agent"]);
}

function offeredToken({ query, body }: Request): string | undefined {
  const inQuery = new URLSearchParams(query).get("authToken");
  if (inQuery !== null || !body.includes('"authToken"')) {
    return inQuery ?? undefined;
  }
  try {
    const { authToken } = JSON.parse(body.toString()) as { authToken?: unknown };
    return typeof authToken === "string" ? authToken : undefined;
  } catch {
    return undefined;
  }
}

function byWebServer(repo: Repository, { remoteUser }: Request): Identity | undefined {
  const account = remoteUser && repo.config.flag("remote_user_ok") ? findAccount(repo, remoteUser) : undefined;
  return account && { login: account.login, validUntil: accountEnd(account) };
}

function byBasic(repo: Repository, request: Request, isProgram: boolean): Identity | undefined {
  const encoded = /^basic +(\S+)/i.exec(request.headers.authorization ?? "")?.[1];
  // If the web server has named a user, the header holds that server's password and not ours.
  const isOurs = isProgram && !request.remoteUser;
  if (encoded === undefined || !(isOurs || repo.config.flag("http_authentication_ok"))) {
    return undefined;
  }
  const [name = "", ...password] = Buffer.from(encoded, "base64").toString().split(":");
  return { login: authenticate(repo, request.remoteAddress, name, password.join(":")) };
}
