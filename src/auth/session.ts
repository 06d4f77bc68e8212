// Fossil's login cookie, `TOKEN/PROJECT/LOGIN`, so that a login made by either program is good in the other.
import { ShaleError } from "../format/errors.ts";
import { withRepository } from "../repo/overview.ts";
import type { Repository } from "../repo/repository.ts";
import { liveSession } from "../repo/sessions.ts";
import { accountEnd, findAccount } from "./accounts.ts";
import { ANONYMOUS, anonymousTicketEnd } from "./anonymous.ts";
import { isSameSecret } from "./password.ts";
import type { Identity } from "./visitor.ts";

const CODE_DIGITS = 16;

export function loginCookieName({ config }: Repository): string {
  return `fossil-${(config.text("login-group-code") || config.projectCode).slice(0, CODE_DIGITS)}`;
}

export function loginCookieValue(repo: Repository, token: string, login: string): string {
  return `${token}/${repo.config.projectCode.slice(0, CODE_DIGITS)}/${login}`;
}

/** Who a cookie's value signs in, if anyone. */
export function identityOfCookie(repo: Repository, value: string, userAgent = ""): Identity | undefined {
  const [token = "", code = "", ...rest] = value.split("/");
  const login = rest.join("/");
  const validUntil =
    login === ANONYMOUS ? anonymousTicketEnd(repo, token, code, userAgent) : sessionEnd(repo, login, token);
  if (validUntil !== undefined) {
    return { login, validUntil };
  }
  return findAccount(repo, login) !== undefined && peerHolds(repo, code, login, token) ? { login } : undefined;
}

function sessionEnd(repo: Repository, login: string, token: string): number | undefined {
  const account = findAccount(repo, login);
  const session = liveSession(repo, login);
  const isValid = account !== undefined && session !== undefined && isSameSecret(session.token, token);
  return isValid ? Math.min(session.expires, accountEnd(account)) : undefined;
}

/** In a login group, the cookie may come from another of the group's repositories. */
function peerHolds(repo: Repository, code: string, login: string, token: string): boolean {
  const path = repo.config.text(`peer-repo-${code}`);
  try {
    return path !== undefined && withRepository(path, (peer) => sessionEnd(peer, login, token) !== undefined);
  } catch (error) {
    if (error instanceof ShaleError) {
      return false;
    }
    throw error;
  }
}
