import { Unauthenticated, Unavailable } from "../format/errors.ts";
import { randomHex } from "../format/hash.ts";
import type { Repository } from "../repo/repository.ts";
import { clearSession, liveSession, recordAccess, saveSession } from "../repo/sessions.ts";
import { makeCookie } from "../web/cookies.ts";
import type { Request } from "../web/request.ts";
import { authenticate } from "./accounts.ts";
import { ANONYMOUS, anonymousLifeSeconds, issueAnonymousTicket, solvesChallenge } from "./anonymous.ts";
import { limitingFailures } from "./attempts.ts";
import { loginCookieName, loginCookieValue } from "./session.ts";

const TOKEN_DIGITS = 50;
const DEFAULT_LIFE_HOURS = 8766;
const LOGGED_NAME_LENGTH = 100;

export interface Session {
  readonly login: string;
  /** The cookie's value, which Fossil's JSON API calls `authToken`. */
  readonly token: string;
  /** A Set-Cookie value. */
  readonly cookie: string;
}

/** With `remember`, the cookie outlives the browser. */
export function signIn(repo: Repository, request: Request, name: string, password: string, remember = false): Session {
  try {
    const login = authenticate(repo, request.remoteAddress, name, password);
    const session = startSession(repo, request, login, remember);
    logAccess(repo, request, login, true);
    return session;
  } catch (error) {
    if (error instanceof Unauthenticated) {
      logAccess(repo, request, name, false);
    }
    throw error;
  }
}

/** For a user whose password has been checked. A live token is kept, so that the user's other browsers stay signed in. */
export function startSession(repo: Repository, request: Request, login: string, remember = false): Session {
  const lifeSeconds = Math.round(repo.config.number("cookie-expire", DEFAULT_LIFE_HOURS) * 3600);
  const token = repo.transaction(() => {
    const current = liveSession(repo, login)?.token ?? randomHex(TOKEN_DIGITS).toUpperCase();
    saveSession(repo, login, current, Date.now() + lifeSeconds * 1000);
    return loginCookieValue(repo, current, login);
  });
  return { login, token, cookie: loginCookie(repo, request, token, remember ? lifeSeconds : undefined) };
}

export function signInAnonymously(repo: Repository, request: Request, seed: string, answer: string): Session {
  if (!limitingFailures(repo, request.remoteAddress, ANONYMOUS, () => solvesChallenge(repo, seed, answer))) {
    throw new Unauthenticated("Those are not the digits that were shown. Try again with these.");
  }
  const token = issueAnonymousTicket(repo);
  return { login: ANONYMOUS, token, cookie: loginCookie(repo, request, token, anonymousLifeSeconds(repo)) };
}

/** Ends the user's login in every browser, as Fossil does. Returns the Set-Cookie value that removes this one's cookie. */
export function signOut(repo: Repository, request: Request, login: string | undefined): string {
  if (login !== undefined && login !== ANONYMOUS) {
    repo.transaction(() => clearSession(repo, login));
  }
  return loginCookie(repo, request, "", 0);
}

function loginCookie(repo: Repository, request: Request, value: string, maxAge: number | undefined): string {
  const path = repo.config.text("login-group-code") ? "/" : undefined;
  return makeCookie(request, loginCookieName(repo), value, { maxAge, path });
}

function logAccess(repo: Repository, request: Request, name: string, succeeded: boolean): void {
  if (!repo.config.flag("access-log")) {
    return;
  }
  try {
    repo.transaction(() => recordAccess(repo, name.slice(0, LOGGED_NAME_LENGTH), request.remoteAddress, succeeded));
  } catch (error) {
    // A log that cannot be written must not hide the outcome of the login itself.
    if (!(error instanceof Unavailable)) {
      throw error;
    }
  }
}
