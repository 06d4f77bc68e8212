import { type Html, html } from "../../format/html.ts";
import { ticketChanges } from "../../repo/ticket-changes.ts";
import { checkinsMentioning, type LinkedCheckin } from "../../repo/ticket-links.ts";
import { requireTicket, statusColumn, type Ticket } from "../../repo/tickets.ts";
import type { Page } from "../../skin/page.ts";
import { findPage, isLive } from "../../wiki/pages.ts";
import { readVersion } from "../../wiki/versions.ts";
import { attachmentSection } from "../attachments/list.ts";
import { hashLink, timeTag } from "../parts.ts";
import { renderComment, renderText } from "../render.ts";
import type { Visit } from "../visit.ts";
import { changeEntry, stepsOf } from "./changes.ts";
import { labelOf, mayRead, plainValue, ticketFields, wording } from "./fields.ts";
import { commentForm } from "./forms.ts";
import { statusBadge, ticketFrame } from "./parts.ts";

/** /tktview/ID: the fields, and then the comments, changes and check-ins in the order that they happened. */
export function showTicket(visit: Visit): Page {
  const { repo, sight, params, visitor } = visit;
  const ticket = requireTicket(repo, sight, params.text("name"));
  const steps = stepsOf(ticketChanges(repo, sight, ticket.id));
  const entries = [
    ...steps.map((step) => ({ date: step.date, markup: changeEntry(visit, step, false) })),
    ...checkinEntries(visit, ticket),
  ];
  const mayComment = visitor.can("appendTickets");
  const body = html`${facts(visit, ticket)}${about(visit, ticket)}
    <div class="conversation">${entries.sort((a, b) => a.date - b.date).map(({ markup }) => markup)}</div>
    ${attachmentSection(visit, { kind: "tkt", id: ticket.id })}
    ${mayComment && commentForm(visit, ticket, steps.at(-1)?.hash)}`;
  return { ...ticketFrame(visit, ticket), title: ticket.title, body, scripts: mayComment ? ["editor"] : [] };
}

export function checkinEntries(visit: Visit, { id }: Ticket): { date: number; markup: Html }[] {
  const { repo, sight, urls, visitor } = visit;
  const entry = ({ hash, user, date, comment }: LinkedCheckin): Html =>
    html`<article class="entry is-slight" data-item>
      <header><strong>${user}</strong> checked in ${hashLink(urls, hash)} <span class="muted">${timeTag(date)}</span></header>
      <div class="entry-body">${renderComment(visit, comment)}</div>
    </article>`;
  const checkins = visitor.can("readFiles") ? checkinsMentioning(repo, sight, id) : [];
  return checkins.map((checkin) => ({ date: checkin.date, markup: entry(checkin) }));
}

function facts(visit: Visit, ticket: Ticket): Html {
  const { repo } = visit;
  const status = statusColumn(repo);
  const names = ticketFields(repo).map(({ name }) => name);
  const others = names.filter((name) => name !== "title" && name !== status && mayRead(visit, name));
  const fact = (name: string): Html | undefined => {
    const stored = ticket.fields.get(name);
    const value = name === status ? statusBadge(ticket) : wording(plainValue(repo, name, stored ?? ""));
    return stored
      ? html`<div><dt class="tktDspLabel">${labelOf(name)}</dt><dd class="tktDspValue">${value}</dd></div>`
      : undefined;
  };
  return html`<dl class="ticket-facts">${[status, ...others].map(fact)}</dl>`;
}

/** The wiki page `ticket/ID`, where people keep a summary. */
function about(visit: Visit, { id }: Ticket): Html | undefined {
  const isWanted = visit.visitor.can("readWiki") && visit.repo.config.flag("wiki-about", true);
  const page = isWanted ? findPage(visit, `ticket/${id}`) : undefined;
  if (page === undefined || !isLive(page)) {
    return undefined;
  }
  const { text, mimetype } = readVersion(visit.repo, page);
  return html`<h2 class="section">About this ticket</h2>
    ${renderText(visit, { text, mimetype, place: "wiki", page: page.name }).body}`;
}
