// Anonymous login: a visitor who is no robot gains the capabilities of `anonymous` for some hours.
import { digest, randomHex } from "../format/hash.ts";
import { fromJulian, toJulian } from "../format/time.ts";
import type { Repository } from "../repo/repository.ts";
import { findUser } from "../repo/users.ts";
import { isSameSecret } from "./password.ts";

export const ANONYMOUS = "anonymous";

const SECRET_SETTING = "captcha-secret";
const DEFAULT_LIFE_MINUTES = 6 * 60;
const CHALLENGE_LIFE_MS = 60 * 60_000;
const CHALLENGE_DIGITS = 6;

export function offersAnonymousLogin(repo: Repository): boolean {
  const user = findUser(repo, ANONYMOUS);
  return user !== undefined && user.secret !== "" && user.capabilities !== "";
}

/**
 * The digits that the login form shows for a seed, which is the time of showing. They rest on the `anonymous`
 * password, since the captcha secret may not exist yet and showing a form must not write one.
 */
export function challengeDigits(repo: Repository, seed: string): string {
  const hex = digest("sha256", `${findUser(repo, ANONYMOUS)?.secret}/${seed}`).slice(0, 12);
  return String(Number.parseInt(hex, 16)).slice(-CHALLENGE_DIGITS).padStart(CHALLENGE_DIGITS, "0");
}

export function solvesChallenge(repo: Repository, seed: string, answer: string): boolean {
  const isFresh = Math.abs(Date.now() - Number(seed)) < CHALLENGE_LIFE_MS;
  return isFresh && offersAnonymousLogin(repo) && isSameSecret(challengeDigits(repo, seed), answer.replace(/\s/g, ""));
}

export function anonymousLifeSeconds({ config }: Repository): number {
  return config.number("anon-cookie-lifespan", DEFAULT_LIFE_MINUTES) * 60;
}

/** A cookie value in the form that Fossil 2.21 accepts. */
export function issueAnonymousTicket(repo: Repository): string {
  const { config } = repo;
  if (!config.text(SECRET_SETTING)) {
    repo.transaction(() => config.set(SECRET_SETTING, config.text(SECRET_SETTING) || randomHex(40)));
  }
  const day = String(toJulian(Date.now()));
  return `${digest("sha1", `${day}/${config.text(SECRET_SETTING)}`)}/${day}/${ANONYMOUS}`;
}

/** When a ticket ends, or undefined if it is no good. Later versions of Fossil also sign the user agent. */
export function anonymousTicketEnd(repo: Repository, hash: string, day: string, userAgent: string): number | undefined {
  const secret = repo.config.text(SECRET_SETTING);
  const end = fromJulian(Number(day)) + anonymousLifeSeconds(repo) * 1000;
  const isSigned = [`${day}/${secret}`, `${day}/${userAgent}/${secret}`].some((text) =>
    isSameSecret(digest("sha1", text), hash),
  );
  return secret && isSigned && Date.now() < end && offersAnonymousLogin(repo) ? end : undefined;
}
