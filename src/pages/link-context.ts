// What markup may learn of a repository, as one visitor sees it.
import type { HashKind, LinkContext } from "../markup/context.ts";
import { findArtifact } from "../repo/names.ts";
import { findTicket } from "../repo/tickets.ts";
import { requestTarget } from "../web/urls.ts";
import { pageExists } from "../wiki/pages.ts";
import type { Visit } from "./visit.ts";

/** Of different pages, hashes and interwiki codes in one text. Links past it are not checked. */
const MAX_LOOKUPS = 5000;
/** Every link to a heading repeats the page's address, and the visitor chooses how long that is. */
const MAX_ADDRESS_LENGTH = 1000;

export function linkContext(visit: Visit, file?: LinkContext["file"]): LinkContext {
  const { repo, request, urls, visitor } = visit;
  const target = requestTarget(request);
  return {
    urls,
    file,
    // A preview is the reply to a POST, whose address cannot be visited.
    self: request.method === "POST" || target.length > MAX_ADDRESS_LENGTH ? "" : urls.mount + target,
    hasPage: rationed((name) => (visitor.can("readWiki") ? pageExists(visit, name) : undefined)),
    findHash: rationed((prefix) => findHash(visit, prefix)),
    interwiki: rationed((code) => repo.config.text(`interwiki:${code}`)),
  };
}

function findHash({ repo, sight, visitor }: Visit, prefix: string): HashKind | undefined {
  const ticket = visitor.can("readTickets") ? findTicket(repo, sight, prefix) : undefined;
  if (ticket !== undefined) {
    return ticket.isClosed ? "closed ticket" : "ticket";
  }
  return findArtifact(repo, sight, prefix) && "artifact";
}

function rationed<Answer>(ask: (question: string) => Answer): (question: string) => Answer | undefined {
  const answers = new Map<string, Answer>();
  return (question) => {
    if (!answers.has(question) && answers.size < MAX_LOOKUPS) {
      answers.set(question, ask(question));
    }
    return answers.get(question);
  };
}
