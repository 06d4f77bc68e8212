import type { Response } from "../../web/response.ts";
import { mergeHiddenHeads } from "../../wiki/forks.ts";
import { mergeFork } from "../../wiki/own-forks.ts";
import type { Visit } from "../visit.ts";
import { reportOutcome } from "./outcome.ts";

/** POST /wikimerge: `name` is a page whose hidden edits are to be merged, or `fork` the name of an author's fork. */
export function merge(visit: Visit): Response {
  const fork = visit.params.optional("fork");
  return fork === undefined
    ? reportOutcome(visit, mergeHiddenHeads(visit, visit.params.text("name")))
    : reportOutcome(visit, mergeFork(visit, fork), "Your fork is merged into the page.");
}
