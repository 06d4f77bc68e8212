// Who may change which page. Every way of changing one asks here.
import type { Visitor } from "../auth/visitor.ts";
import { BadInput, Denied } from "../format/errors.ts";
import type { Wiki } from "../repo/wiki-versions.ts";
import { checkName, describedKind, FORK_PREFIX, isSandbox, parseForkName, RECORD_PREFIX } from "./names.ts";
import { findPage } from "./pages.ts";

export interface Applicant extends Wiki {
  readonly visitor: Visitor;
}

/** To edit a page that does not exist is to create it. */
export type Action = "edit" | "append" | "delete";

/** Throws an error that says why, unless the visitor may do this. */
export function requireRight(applicant: Applicant, name: string, action: Action = "edit"): void {
  const { repo, visitor } = applicant;
  checkName(name);
  if (isSandbox(name)) {
    throw new BadInput("The Sandbox is for trying things out, and is never stored.");
  }
  if (name.startsWith(RECORD_PREFIX)) {
    throw new BadInput(`Names that start with "${RECORD_PREFIX}" are reserved for the records of modules.`);
  }
  if (name.startsWith(FORK_PREFIX)) {
    requireFork(visitor, name, action);
    return;
  }
  const page = findPage(applicant, name);
  if (page === undefined) {
    visitor.require("createWiki");
  } else if (page.isDeleted || (page.visibility === "held" && page.user === visitor.login)) {
    visitor.require("editWiki", "createWiki");
  } else {
    visitor.require(action === "append" && page.movedTo === undefined ? "appendWiki" : "editWiki");
  }
  // A page that describes some other object also needs the right to change that object.
  const described = describedKind(name);
  if (described !== undefined && repo.config.flag("wiki-about", true)) {
    visitor.require(described === "ticket" ? "editTickets" : "checkIn");
  }
}

export function mayChange(applicant: Applicant, name: string, action: Action = "edit"): boolean {
  try {
    requireRight(applicant, name, action);
    return true;
  } catch (error) {
    if (error instanceof Denied || error instanceof BadInput) {
      return false;
    }
    throw error;
  }
}

/** Whether the visitor's edits wait for a moderator. */
export function isModerated({ repo, visitor }: Applicant): boolean {
  return repo.config.flag("modreq-wiki") && !visitor.can("moderateWiki");
}

/** For changes that cannot wait for a moderator as one edit. */
export function requireUnmoderated(applicant: Applicant, doing: string): void {
  if (isModerated(applicant)) {
    throw new Denied(`Edits to this wiki are moderated, so only a moderator can ${doing}.`);
  }
}

/** An administrator may clear away a fork that its author has left behind. */
function requireFork(visitor: Visitor, name: string, action: Action): void {
  const fork = parseForkName(name);
  if (fork === undefined) {
    throw new BadInput(`Names that start with "${FORK_PREFIX}" are reserved for authors' forks: fork/USER/PAGE.`);
  }
  visitor.require("editWiki");
  if (visitor.login === undefined || visitor.login === "anonymous") {
    throw new Denied("A fork needs an account of your own.");
  }
  if (fork.login !== visitor.login && !(action === "delete" && visitor.can("administer"))) {
    throw new Denied(`This fork belongs to ${fork.login}, and nobody else can change it.`);
  }
}
