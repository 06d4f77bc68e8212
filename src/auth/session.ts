// Fossil's login cookie, `TOKEN/PROJECT/LOGIN`, so that a login made by either program is good in the other.
import { ShaleError } from "../format/errors.ts";
import { withRepository } from "../repo/overview.ts";
import type { Repository } from "../repo/repository.ts";
import { sessionToken } from "../repo/sessions.ts";
import { findAccount } from "./accounts.ts";
import { ANONYMOUS, isAnonymousTicket } from "./anonymous.ts";
import { isSameSecret } from "./password.ts";

const CODE_DIGITS = 16;

export function loginCookieName({ config }: Repository): string {
  return `fossil-${(config.text("login-group-code") || config.projectCode).slice(0, CODE_DIGITS)}`;
}

export function loginCookieValue(repo: Repository, token: string, login: string): string {
  return `${token}/${repo.config.projectCode.slice(0, CODE_DIGITS)}/${login}`;
}

/** Who a cookie's value signs in, if anyone. */
export function loginOfCookie(repo: Repository, value: string, userAgent = ""): string | undefined {
  const [token = "", code = "", ...rest] = value.split("/");
  const login = rest.join("/");
  if (login === ANONYMOUS) {
    return isAnonymousTicket(repo, token, code, userAgent) ? login : undefined;
  }
  const isValid =
    findAccount(repo, login) !== undefined && (holdsToken(repo, login, token) || peerHolds(repo, code, login, token));
  return isValid ? login : undefined;
}

function holdsToken(repo: Repository, login: string, token: string): boolean {
  const stored = sessionToken(repo, login);
  return stored !== undefined && isSameSecret(stored, token);
}

/** In a login group, the cookie may come from another of the group's repositories. */
function peerHolds(repo: Repository, code: string, login: string, token: string): boolean {
  const path = repo.config.text(`peer-repo-${code}`);
  try {
    const vouches = (peer: Repository): boolean =>
      findAccount(peer, login) !== undefined && holdsToken(peer, login, token);
    return path !== undefined && withRepository(path, vouches);
  } catch (error) {
    if (error instanceof ShaleError) {
      return false;
    }
    throw error;
  }
}
