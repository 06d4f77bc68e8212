import { Unauthenticated } from "../format/errors.ts";
import { DAY_MS } from "../format/time.ts";
import type { Repository } from "../repo/repository.ts";
import { findUser, listUsers, type User } from "../repo/users.ts";
import { limitingFailures } from "./attempts.ts";
import { isPasswordOf } from "./password.ts";

/** Rows of the user table that hold capabilities for others, and that no password opens. */
export const ROLES: readonly string[] = ["nobody", "anonymous", "reader", "developer"];

/** The user of that name, if the account may sign in at all. */
export function findAccount(repo: Repository, login: string): User | undefined {
  const user = findUser(repo, login);
  return user !== undefined && isActive(user) ? user : undefined;
}

/** The login that a name and password open. The name may also be an e-mail address in the user's contact details. */
export function authenticate(repo: Repository, address: string, name: string, password: string): string {
  const user = findAccount(repo, name) ?? findByEmail(repo, name);
  const isRight = (): boolean => user !== undefined && isPasswordOf(repo, user, password);
  if (!limitingFailures(repo, address, user?.login ?? name, isRight) || user === undefined) {
    throw new Unauthenticated("The name or password is wrong.");
  }
  return user.login;
}

/** `expires YYYY-MM-DD` in the contact details ends an account after that day. */
export function accountEnd({ info }: User): number {
  const lastDay = Date.parse(/\bexpires\s+(\d{4}-\d\d-\d\d)/i.exec(info)?.[1] ?? "");
  return Number.isNaN(lastDay) ? Number.POSITIVE_INFINITY : lastDay + DAY_MS;
}

function isActive(user: User): boolean {
  return user.secret !== "" && user.capabilities !== "" && !ROLES.includes(user.login) && Date.now() < accountEnd(user);
}

function findByEmail(repo: Repository, address: string): User | undefined {
  const isOwner = (user: User): boolean =>
    user.info
      .toLowerCase()
      .split(/[\s<>(),;"]+/)
      .includes(address.toLowerCase());
  return address.includes("@") ? listUsers(repo).filter(isActive).find(isOwner) : undefined;
}
