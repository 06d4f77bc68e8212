import { findAccount } from "../../auth/accounts.ts";
import { LETTERS } from "../../auth/capabilities.ts";
import { BadInput, Conflict, Denied, NotFound } from "../../format/errors.ts";
import type { BlobRef } from "../../repo/blobs.ts";
import { approve, heldType, isHeld, reject } from "../../repo/moderation.ts";
import { findArtifact } from "../../repo/names.ts";
import { Sight } from "../../repo/sight.ts";
import { ticketChanges } from "../../repo/ticket-changes.ts";
import { saveUser } from "../../repo/users.ts";
import { type Writer, write } from "../../repo/write.ts";
import { type Response, redirect } from "../../web/response.ts";
import { approveEdit, rejectEdit } from "../../wiki/approve.ts";
import { withMessage } from "../message.ts";
import type { Visit } from "../visit.ts";

/** Posted with `name`, a held artifact, and `modaction`: `approve` or `delete`. `trust` frees a poster of moderation. */
export function decide(visit: Visit): Response {
  const { repo, params, sender, urls } = visit;
  const action = params.choice("modaction", ["approve", "delete"]);
  if (action === undefined) {
    throw new BadInput('The parameter "modaction" is missing.');
  }
  const { hash } = write(repo, sender, (writer) => {
    const held = requireModerated(visit, params.text("name"));
    (action === "approve" ? publish : discard)(visit, writer, held);
    return held;
  });
  const next = action === "approve" && !params.flag("queue") ? urls.info(hash) : urls.to("/modreq");
  const outcome = action === "approve" ? "The change is approved." : "The change is rejected and deleted.";
  return withMessage(redirect(next, 303), visit, "success", outcome);
}

function requireModerated({ repo, visitor }: Visit, name: string): BlobRef {
  const blob = findArtifact(repo, Sight.of(repo, visitor), name);
  const type = blob && heldType(repo, blob.rid);
  if (blob === undefined || type === undefined) {
    throw new NotFound("That change is not waiting for a moderator. Someone else may have dealt with it.");
  }
  if (!visitor.moderates.includes(type)) {
    throw new Denied("You do not moderate changes of this kind.");
  }
  return blob;
}

function publish(visit: Visit, writer: Writer, { rid, hash }: BlobRef): void {
  const { repo } = visit;
  const artifact = repo.blobs.structure(rid);
  if (artifact?.kind === "wiki") {
    approveEdit(writer, rid);
    return;
  }
  const opening = artifact?.kind === "ticket" ? ticketChanges(repo, Sight.everything(repo), artifact.id)[0] : undefined;
  if (opening !== undefined && opening.rid !== rid && isHeld(repo, opening.rid)) {
    throw new Conflict("The ticket itself is still waiting. Approve it first.");
  }
  approve(writer, hash);
  if (artifact?.kind === "forum" && visit.params.flag("trust")) {
    trust(visit, artifact.user);
  }
}

/** Rejecting a new ticket takes the held comments on it too. */
function discard({ repo }: Visit, writer: Writer, { rid, hash }: BlobRef): void {
  const artifact = repo.blobs.structure(rid);
  if (artifact?.kind === "wiki") {
    rejectEdit(writer, rid);
    return;
  }
  const [opening, ...later] =
    artifact?.kind === "ticket" ? ticketChanges(repo, Sight.everything(repo), artifact.id) : [];
  for (const change of opening?.rid === rid ? later.filter((change) => isHeld(repo, change.rid)) : []) {
    reject(writer, change.hash);
  }
  reject(writer, hash);
}

/** Only a personal account can be trusted: the letters of `nobody` and `anonymous` belong to everyone. */
function trust({ repo, visitor }: Visit, login: string): void {
  visitor.require("administerForum");
  const user = findAccount(repo, login);
  if (user?.login === login && !user.capabilities.includes(LETTERS.postForumUnmoderated)) {
    saveUser(repo, { ...user, capabilities: user.capabilities + LETTERS.postForumUnmoderated });
  }
}
