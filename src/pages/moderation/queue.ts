import type {
  AttachmentArtifact,
  ForumArtifact,
  TechnoteArtifact,
  TicketArtifact,
  WikiArtifact,
} from "../../format/artifact.ts";
import { shortHash } from "../../format/hash.ts";
import { type Content, type Html, html } from "../../format/html.ts";
import { normalizeNewlines } from "../../format/text.ts";
import { type HeldArtifact, listHeld } from "../../repo/moderation.ts";
import { ticketChanges } from "../../repo/ticket-changes.ts";
import { findTicket } from "../../repo/tickets.ts";
import type { Page } from "../../skin/page.ts";
import { type DiffBudget, isSpent, newDiffBudget, renderDiff } from "../diff/view.ts";
import { pageLinks, readPaging } from "../paging.ts";
import { count, formatSize, timeTag } from "../parts.ts";
import { renderText } from "../render.ts";
import { changeBody, stepsOf } from "../tickets/changes.ts";
import type { Visit } from "../visit.ts";
import { moderationButtons } from "./buttons.ts";

const PAGE_SIZE = 25;
/** Anyone may send texts to the queue, and a page of the longest would take a minute to format. */
const MAX_LENGTH_SHOWN = 50_000;
const TOO_LONG = html`<p class="muted">This is too long to show here. Follow the link to read it.</p>`;

/** What a held artifact does, to what, and its content. */
interface Account {
  readonly deed: string;
  readonly subject: string;
  readonly body?: Content;
}

/** /modreq: the changes that wait for this moderator, oldest first. */
export function showQueue(visit: Visit): Page {
  const { repo, sight, visitor } = visit;
  const paging = readPaging(visit, PAGE_SIZE);
  const all = listHeld(repo, sight).filter(({ type }) => visitor.moderates.includes(type));
  const budget = newDiffBudget();
  const entries = all.slice(paging.offset, paging.offset + paging.size).map((held) => entry(visit, held, budget));
  const hasMore = paging.offset + paging.size < all.length;
  const body = html`${entries.length === 0 && html`<p class="empty">Nothing is waiting for a moderator.</p>`}
    <div class="conversation">${entries}</div>${pageLinks(visit, "/modreq", {}, paging, hasMore, count(all.length, "change"))}`;
  return { title: "Moderation", body };
}

function entry(visit: Visit, held: HeldArtifact, budget: DiffBudget): Html {
  const { artifact, hash } = held;
  const { deed, subject, body } = accountOf(visit, held, budget);
  return html`<article class="entry" data-item>
    <header><strong>${"user" in artifact && artifact.user}</strong> ${deed} <a href="${visit.urls.info(hash)}">${subject}</a>
      <span class="muted">${"date" in artifact && timeTag(artifact.date)}</span></header>
    <div class="entry-body">${body}${moderationButtons(visit, held, true)}</div>
  </article>`;
}

function accountOf(visit: Visit, { artifact, rid, hash }: HeldArtifact, budget: DiffBudget): Account {
  switch (artifact.kind) {
    case "wiki":
      return ofText(visit, artifact, "the page", artifact.name, budget);
    case "technote":
      return ofText(visit, artifact, "the technote", artifact.comment ?? shortHash(artifact.id), budget);
    case "forum":
      return ofPost(visit, artifact, budget);
    case "ticket":
      return ofTicket(visit, artifact, rid);
    case "attachment":
      return ofAttachment(visit, artifact);
    default:
      return { deed: "added", subject: shortHash(hash) };
  }
}

/** A new text is shown as it will look, and an edit as its differences. */
function ofText(
  visit: Visit,
  { kind, text, mimetype, parents: [parent] }: WikiArtifact | TechnoteArtifact | ForumArtifact,
  noun: string,
  subject: string,
  budget: DiffBudget,
): Account {
  const before = visibleText(visit, parent);
  if (before === undefined) {
    const place = kind === "forum" ? "forum" : "wiki";
    const body = text.length > MAX_LENGTH_SHOWN ? TOO_LONG : renderText(visit, { text, mimetype, place }).body;
    return { deed: `wrote ${noun}`, subject, body };
  }
  const body = isSpent(budget)
    ? html`<p class="muted">This page has no room for more differences. Follow the link to see them.</p>`
    : renderDiff(normalizeNewlines(before.text), normalizeNewlines(text), { layout: "unified", budget }).body;
  return { deed: `${text.trim() === "" ? "deleted" : "edited"} ${noun}`, subject, body };
}

function ofPost(visit: Visit, post: ForumArtifact, budget: DiffBudget): Account {
  const opening = visibleText(visit, post.root);
  const title = post.title ?? (opening?.kind === "forum" ? opening.title : undefined);
  return ofText(visit, post, post.replyTo === undefined ? "the thread" : "a reply in", title || "a thread", budget);
}

function ofTicket(visit: Visit, { id, fields }: TicketArtifact, rid: number): Account {
  const { repo, sight } = visit;
  const step = stepsOf(ticketChanges(repo, sight, id)).find((change) => change.rid === rid);
  const length = fields.reduce((sum, { value }) => sum + value.length, 0);
  return {
    deed: step?.isFirst ? "opened the ticket" : "changed the ticket",
    subject: findTicket(repo, sight, id)?.title ?? shortHash(id),
    body: length > MAX_LENGTH_SHOWN ? TOO_LONG : step && changeBody(visit, step, true),
  };
}

function ofAttachment({ repo, sight }: Visit, { filename, target, source, comment }: AttachmentArtifact): Account {
  const size = source === undefined ? undefined : repo.blobs.find(source)?.size;
  const home = findTicket(repo, sight, target)?.title ?? target;
  return {
    deed: source === undefined ? "removed the attachment" : "attached",
    subject: filename,
    body: html`<p>On ${home}${size !== undefined && `, ${formatSize(size)}`}. ${comment}</p>`,
  };
}

function visibleText(
  { repo, sight }: Visit,
  hash?: string,
): WikiArtifact | TechnoteArtifact | ForumArtifact | undefined {
  const blob = hash === undefined ? undefined : repo.blobs.find(hash);
  const artifact = blob && blob.size >= 0 && sight.sees(blob.rid) ? repo.blobs.structure(blob.rid) : undefined;
  return artifact && "text" in artifact ? artifact : undefined;
}
