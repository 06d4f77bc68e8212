import { findAccount } from "../auth/accounts.ts";
import { limitingFailures } from "../auth/attempts.ts";
import { expandLetters } from "../auth/capabilities.ts";
import { hashPassword, isSameSecret } from "../auth/password.ts";
import { Visitor } from "../auth/visitor.ts";
import { unescapeArgument } from "../format/cards.ts";
import { Unauthenticated } from "../format/errors.ts";
import { digest } from "../format/hash.ts";
import type { Repository } from "../repo/repository.ts";
import { findUser, type User } from "../repo/users.ts";
import type { SyncCard } from "./message.ts";

/** The client asks for the password again when it gets exactly these words. */
const LOGIN_FAILED = "login failed";
const HASHED_LENGTH = 40;

/**
 * The visitor, with the capabilities of the user who signed the card's nonce. Unlike a login on the web, it does not
 * bring those of `anonymous`.
 */
export function signerOf(repo: Repository, visitor: Visitor, address: string, card: SyncCard | undefined): Visitor {
  const [name = "nobody", nonce = "", signature = ""] = card?.args.map(unescapeArgument) ?? [];
  if (name === "nobody" || name === "anonymous") {
    return visitor;
  }
  const user = findAccount(repo, name);
  const isSigned = (): boolean =>
    user !== undefined && keysOf(repo, user).some((key) => isSameSecret(digest("sha1", nonce + key), signature));
  if (!limitingFailures(repo, address, name, isSigned) || user === undefined) {
    throw new Unauthenticated(LOGIN_FAILED);
  }
  const lettersOf = (role: string): string => findUser(repo, role)?.capabilities ?? "";
  return new Visitor(user.login, expandLetters(visitor.letters + user.capabilities, lettersOf));
}

/** A signature counts only if its nonce is the hash of all the rest of the message, and nothing comes before it. */
export function requireWholeSigned(message: Buffer, card: SyncCard): void {
  const isFirst = message.indexOf("\n") + 1 === card.end;
  if (!isFirst || digest("sha1", message.subarray(card.end)) !== card.args[1]) {
    throw new Unauthenticated(LOGIN_FAILED);
  }
}

/** An old file holds the password itself, and a client may sign with that or with its hash. */
function keysOf(repo: Repository, { login, secret }: User): string[] {
  return secret.length === HASHED_LENGTH ? [secret] : [secret, hashPassword(repo, login, secret)];
}
