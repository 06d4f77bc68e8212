import { digest } from "../format/hash.ts";
import type { Repository } from "../repo/repository.ts";
import type { User } from "../repo/users.ts";

const HASHED_LENGTH = 40;

/** A password in the form that Fossil stores. */
export function hashPassword(repo: Repository, login: string, password: string): string {
  return digest("sha1", `${repo.config.projectCode}/${login}/${password}`);
}

/** Old files hold the password itself, which shows in its length. */
export function isPasswordOf(repo: Repository, user: User, password: string): boolean {
  const offered = user.secret.length === HASHED_LENGTH ? hashPassword(repo, user.login, password) : password;
  return user.secret !== "" && isSameSecret(user.secret, offered);
}

/** Takes the same time wherever the two differ. Node's own would make every signed-in cold start load node:crypto. */
export function isSameSecret(stored: string, offered: string): boolean {
  let difference = stored.length ^ offered.length;
  for (let index = 0; index < stored.length; index++) {
    difference |= stored.charCodeAt(index) ^ offered.charCodeAt(index);
  }
  return difference === 0;
}
