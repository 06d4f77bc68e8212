import { BadInput } from "../format/errors.ts";
import { findCheckout } from "../repo/checkout.ts";
import { Repository } from "../repo/repository.ts";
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
