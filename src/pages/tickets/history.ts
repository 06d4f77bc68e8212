import { NotFound } from "../../format/errors.ts";
import { shortHash } from "../../format/hash.ts";
import { type Html, html } from "../../format/html.ts";
import { findArtifact } from "../../repo/names.ts";
import { ticketChanges } from "../../repo/ticket-changes.ts";
import { requireTicket } from "../../repo/tickets.ts";
import type { Page } from "../../skin/page.ts";
import { moderationNotice } from "../moderation/buttons.ts";
import { factTable, timeTag } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { anchorOf, changeBody, changeEntry, stepsOf } from "./changes.ts";
import { ticketFrame, ticketUrl } from "./parts.ts";
import { checkinEntries } from "./view.ts";

/** /tkthistory/ID: every change with all the fields that it set, oldest first. */
export function showHistory(visit: Visit): Page {
  const { repo, sight, params } = visit;
  const ticket = requireTicket(repo, sight, params.text("name"));
  const entries = stepsOf(ticketChanges(repo, sight, ticket.id)).map((step) => changeEntry(visit, step, true));
  return { ...ticketFrame(visit, ticket), title: `History: ${ticket.title}`, body: conversation(entries) };
}

/** /tkttimeline/ID: changes and check-ins, newest first. `y=ci` leaves only the check-ins. */
export function showTimeline(visit: Visit): Page {
  const { repo, sight, params } = visit;
  const ticket = requireTicket(repo, sight, params.text("name"));
  const steps = params.choice("y", ["a", "all", "ci"]) === "ci" ? [] : stepsOf(ticketChanges(repo, sight, ticket.id));
  const changes = steps.map((step) => ({ date: step.date, markup: changeEntry(visit, step, false) }));
  const entries = [...changes, ...checkinEntries(visit, ticket)].sort((a, b) => b.date - a.date);
  const body = conversation(entries.map(({ markup }) => markup));
  return { ...ticketFrame(visit, ticket), title: `Timeline: ${ticket.title}`, body };
}

/** /tinfo/HASH: one change. */
export function showChange(visit: Visit): Page {
  const { repo, sight, params, urls } = visit;
  const name = params.text("name");
  const blob = findArtifact(repo, sight, name);
  const artifact = blob && repo.blobs.structure(blob.rid);
  const changes = artifact?.kind === "ticket" ? ticketChanges(repo, sight, artifact.id) : [];
  const step = stepsOf(changes).find(({ rid }) => rid === blob?.rid);
  if (artifact?.kind !== "ticket" || step === undefined) {
    throw new NotFound(`There is no ticket change "${name}".`);
  }
  const ticket = requireTicket(repo, sight, artifact.id);
  const facts = factTable({
    Ticket: html`<a href="${ticketUrl(urls, ticket.id)}#${anchorOf(step)}">${ticket.title}</a>`,
    Author: step.user,
    Date: timeTag(step.date),
    Artifact: html`<span class="hash">${step.hash}</span>`,
  });
  const body = html`${moderationNotice(visit, step)}${facts}<div class="card">${changeBody(visit, step, true)}</div>`;
  return { ...ticketFrame(visit, ticket), title: `Ticket change ${shortHash(step.hash)}`, body };
}

function conversation(entries: readonly Html[]): Html {
  return entries.length === 0
    ? html`<p class="empty">No check-in mentions this ticket.</p>`
    : html`<div class="conversation">${entries}</div>`;
}
