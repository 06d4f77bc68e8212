import type { Response } from "../../web/response.ts";
import type { Outcome } from "../../wiki/change.ts";
import { redirectSaved } from "../editor/drafts.ts";
import { withMessage } from "../message.ts";
import { count } from "../parts.ts";
import type { Visit } from "../visit.ts";

/** Leads to the page after a change, with a message that says what happened. `done` is for the plain case. */
export function reportOutcome(visit: Visit, outcome: Outcome, done = "Saved."): Response {
  const response = redirectSaved(visit, visit.urls.wiki(outcome.page.name));
  if (outcome.status === "held") {
    return withMessage(response, visit, "info", "Saved. Readers will see it when a moderator approves it.");
  }
  if (outcome.status === "unchanged") {
    return withMessage(response, visit, "info", "The page already says that, so nothing was changed.");
  }
  if (outcome.status === "saved") {
    return withMessage(response, visit, "success", done);
  }
  const merged = `Saved, and merged with ${whoseEdits(outcome.mergedWith, visit.visitor.author)}.`;
  return outcome.clashes > 0
    ? withMessage(
        response,
        visit,
        "warning",
        `${merged} It needs a look: it has ${count(outcome.clashes, "clash", "clashes")}.`,
      )
    : withMessage(response, visit, "success", merged);
}

function whoseEdits(users: readonly string[], own: string): string {
  const names = users.map((user) => (user === own ? "you" : user));
  const last = names.pop();
  if (last === undefined) {
    return "the other edits";
  }
  return names.length === 0 ? `an edit by ${last}` : `edits by ${names.join(", ")} and ${last}`;
}
