import { ROLES } from "../auth/accounts.ts";
import { BadInput } from "../format/errors.ts";
import type { Repository } from "../repo/repository.ts";
import { listUsers } from "../repo/users.ts";
import type { Arguments } from "./command.ts";

/** Whose name goes on what a command writes: `--user`, the default user, the system's login, or else the setup user. */
export function authorOf(repo: Repository, args: Arguments): string {
  const users = listUsers(repo).filter(({ login }) => !ROLES.includes(login));
  const isKnown = (name: string | undefined): boolean => users.some(({ login }) => login === name);
  const named = args.value("user");
  if (named !== undefined && !isKnown(named)) {
    throw new BadInput(`The repository has no user "${named}".`);
  }
  const usual = [named, repo.config.text("default-user"), systemUser()].find(isKnown);
  return usual ?? users.find(({ capabilities }) => capabilities.includes("s"))?.login ?? "nobody";
}

export function systemUser(): string | undefined {
  const { FOSSIL_USER, USER, LOGNAME } = process.env;
  return FOSSIL_USER || USER || LOGNAME || undefined;
}
