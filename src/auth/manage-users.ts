// The rules for changing other people's accounts.
import { BadInput, Conflict, Denied } from "../format/errors.ts";
import type { Repository } from "../repo/repository.ts";
import { clearSession } from "../repo/sessions.ts";
import { deleteUser, renameUser } from "../repo/user-admin.ts";
import { findUser, listUsers, saveUser, type User } from "../repo/users.ts";
import { findAccount, ROLES } from "./accounts.ts";
import { expandLetters, LETTERS } from "./capabilities.ts";
import { hashPassword } from "./password.ts";
import type { Visitor } from "./visitor.ts";

const MAX_LOGIN_LENGTH = 100;

export interface UserChange {
  readonly login: string;
  readonly capabilities: string;
  readonly info: string;
  /** Undefined keeps the present one. */
  readonly password?: string;
}

/** Whether the administrator may change this user: only a setup user may touch another. */
export function mayManage(repo: Repository, admin: Visitor, capabilities: string): boolean {
  return admin.can("setUp") || !grantsSetup(repo, capabilities);
}

/** Adds a user, or changes the one that was `before`. */
export function changeUser(repo: Repository, admin: Visitor, before: User | undefined, change: UserChange): void {
  const { login, capabilities, info, password } = change;
  guarded(repo, admin, [before?.capabilities ?? "", capabilities], () => {
    if (login !== before?.login) {
      checkNewLogin(repo, before, change);
    }
    if (ROLES.includes(login) && grantsSetup(repo, capabilities) && !grantsSetup(repo, before?.capabilities ?? "")) {
      throw new BadInput("A role cannot hold the setup capability. Give it to each user who needs it.");
    }
    if (before !== undefined) {
      renameUser(repo, before.login, login);
    }
    const secret = password === undefined ? (before?.secret ?? "") : hashPassword(repo, login, password);
    saveUser(repo, { login, capabilities, info, secret });
    if (password !== undefined) {
      clearSession(repo, login);
    }
  });
}

export function removeUser(repo: Repository, admin: Visitor, user: User): void {
  if (ROLES.includes(user.login)) {
    throw new BadInput("A role cannot be removed. Take its capabilities away instead.");
  }
  guarded(repo, admin, [user.capabilities], () => deleteUser(repo, user.login));
}

function checkNewLogin(repo: Repository, before: User | undefined, { login, password }: UserChange): void {
  if (login === "" || login.length > MAX_LOGIN_LENGTH || /\p{Cc}/u.test(login)) {
    throw new BadInput(`A login is one line of 1 to ${MAX_LOGIN_LENGTH} characters.`);
  }
  if (findUser(repo, login) !== undefined) {
    throw new Conflict(`There is already a user called "${login}".`);
  }
  if (before !== undefined && [before.login, login].some((name) => ROLES.includes(name))) {
    throw new BadInput("A role cannot be renamed, nor a user made into one.");
  }
  if (before?.secret && password === undefined) {
    throw new BadInput("A new login needs a new password too, because the stored one is tied to the name.");
  }
}

/** Makes the change, unless it touches `s` without the right to, or leaves nobody to set the repository up. */
function guarded(repo: Repository, admin: Visitor, touched: readonly string[], change: () => void): void {
  repo.transaction(() => {
    if (!touched.every((capabilities) => mayManage(repo, admin, capabilities))) {
      throw new Denied("Only a setup user may grant the setup capability (s), or change a user who has it.");
    }
    const before = setupUsers(repo);
    change();
    const after = setupUsers(repo);
    if ((before.exist && !after.exist) || (before.canLogIn && !after.canLogIn)) {
      throw new Conflict("That would leave no setup user who can log in. Make another one first.");
    }
  });
}

function setupUsers(repo: Repository): { exist: boolean; canLogIn: boolean } {
  const users = listUsers(repo).filter((user) => !ROLES.includes(user.login) && grantsSetup(repo, user.capabilities));
  return { exist: users.length > 0, canLogIn: users.some(({ login }) => findAccount(repo, login) !== undefined) };
}

function grantsSetup(repo: Repository, capabilities: string): boolean {
  return expandLetters(capabilities, (role) => findUser(repo, role)?.capabilities ?? "").includes(LETTERS.setUp);
}
