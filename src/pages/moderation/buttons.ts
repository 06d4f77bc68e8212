import { type Html, html } from "../../format/html.ts";
import type { BlobRef } from "../../repo/blobs.ts";
import { heldType } from "../../repo/moderation.ts";
import { hiddenFields, notice } from "../parts.ts";
import type { Visit } from "../visit.ts";

export const HELD_BADGE = html`<span class="badge warning modpending">Awaiting approval</span>`;
export const AWAITING_APPROVAL = "Thank you. Others will see this once a moderator approves it.";

/** Approve and Reject, if the artifact is held and the visitor moderates its kind. */
export function moderationButtons(visit: Visit, { rid, hash }: BlobRef, isInQueue = false): Html | undefined {
  const { repo, visitor, urls } = visit;
  const type = visitor.moderates.length > 0 ? heldType(repo, rid) : undefined;
  if (type === undefined || !visitor.moderates.includes(type)) {
    return undefined;
  }
  const mayTrust = type === "f" && visitor.can("administerForum");
  return html`<form class="button-row moderation" method="post" action="${urls.to("/modreq")}">
    ${hiddenFields({ name: hash, queue: isInQueue ? "1" : undefined })}
    <button class="primary" name="modaction" value="approve">Approve</button>
    <button class="danger" name="modaction" value="delete">Reject</button>
    ${mayTrust && html`<label><input type="checkbox" name="trust"> Trust the author from now on</label>`}
  </form>`;
}

/** For the page about one artifact: nothing unless it is held. */
export function moderationNotice(visit: Visit, blob: BlobRef): Html | undefined {
  return heldType(visit.repo, blob.rid) === undefined
    ? undefined
    : notice("warning", html`This change is waiting for a moderator. ${moderationButtons(visit, blob)}`);
}
