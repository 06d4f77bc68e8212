import { eventsOf } from "../../repo/events.ts";
import { findSubjectId } from "../../repo/mentions.ts";
import { findArtifact, requireArtifact } from "../../repo/names.ts";
import { redirect } from "../../web/response.ts";
import type { Query } from "../../web/urls.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { checkinPage } from "./checkin.ts";

const PAGES = { wiki: "/winfo", attachment: "/ainfo", ticket: "/tinfo", forum: "/forumpost" } as const;

/** /info/NAME: the page for whatever the name means. */
export function showInfo(visit: Visit): Reply {
  const { repo, sight, params, urls, visitor } = visit;
  const name = params.text("name");
  const onTo = (path: string, query?: Query): Reply => redirect(urls.to(path, query));
  const found = findArtifact(repo, sight, name);
  if (found === undefined) {
    const ticket = findSubjectId(repo, sight, "tkt", name);
    const technote = findSubjectId(repo, sight, "event", name);
    if (ticket !== undefined || technote !== undefined) {
      return onTo(ticket === undefined ? `/technote/${technote}` : `/tktview/${ticket}`);
    }
  }
  const blob = found ?? requireArtifact(repo, sight, name);
  const [event] = eventsOf(repo, sight, [blob.rid]);
  if (event?.type === "ci") {
    visitor.require("readFiles");
    return checkinPage(visit, event);
  }
  const artifact = repo.blobs.structure(blob.rid);
  if (artifact?.kind === "technote") {
    return onTo(`/technote/${artifact.id}`, { aid: event === undefined && blob.hash });
  }
  if (artifact !== undefined && artifact.kind in PAGES) {
    return onTo(`${PAGES[artifact.kind as keyof typeof PAGES]}/${blob.hash}`);
  }
  return onTo(`/artifact/${blob.hash}`, { ln: params.get("ln") });
}
