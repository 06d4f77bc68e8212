import { BadInput } from "../format/errors.ts";
import { findCheckout } from "../repo/checkout.ts";
import { Repository } from "../repo/repository.ts";
import { listUsers } from "../repo/users.ts";
import type { Arguments } from "./command.ts";

/** Works on the repository that `-R` names, or else on that of the enclosing checkout. */
export function withRepository<T>(args: Arguments, work: (repo: Repository) => T): T {
  const path = args.value("repository") ?? findCheckout(process.cwd())?.repository;
  if (path === undefined) {
    throw new BadInput("Name a repository with -R, or run this inside a checkout.");
  }
  const repo = Repository.open(path);
  try {
    return work(repo);
  } finally {
    repo.close();
  }
}

/** The author of what a command writes: `--user`, the default user, the system's user if known here, or the setup user. */
export function actingUser(repo: Repository, args: Arguments): string {
  const users = listUsers(repo);
  const login =
    args.value("user") ??
    repo.config.text("default-user") ??
    (users.find((user) => user.login === systemUser()) ?? users.find((user) => user.capabilities.includes("s")))?.login;
  if (login === undefined) {
    throw new BadInput("Name the author with --user.");
  }
  return login;
}

export function systemUser(): string | undefined {
  const { FOSSIL_USER, USER, LOGNAME } = process.env;
  return FOSSIL_USER || USER || LOGNAME || undefined;
}
