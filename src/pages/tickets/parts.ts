import { shortHash } from "../../format/hash.ts";
import { type Html, html } from "../../format/html.ts";
import type { BlobRef } from "../../repo/blobs.ts";
import { ticketsAround } from "../../repo/ticket-links.ts";
import type { Ticket } from "../../repo/tickets.ts";
import type { Link, Page } from "../../skin/page.ts";
import type { Urls } from "../../web/urls.ts";
import type { Visit } from "../visit.ts";
import { wording } from "./fields.ts";

export function ticketUrl(urls: Urls, id: string): string {
  return urls.to(`/tktview/${id}`);
}

export function statusBadge({ status, isClosed }: Ticket): Html {
  return html`${status !== "" && html`<span class="badge${!isClosed && " success"}">${wording(status)}</span>`}`;
}

/** What the pages about one ticket have in common. */
export function ticketFrame(
  { urls, visitor, request }: Visit,
  { id }: Ticket,
): Pick<Page, "actions" | "breadcrumbs" | "feature"> {
  const tab = (label: string, path: string): Link => ({
    label,
    href: urls.to(`${path}/${id}`),
    isCurrent: request.path.startsWith(path),
  });
  const edit = visitor.can("editTickets") ? [tab("Edit", "/tktedit")] : [];
  return {
    actions: [tab("Ticket", "/tktview"), ...edit, tab("History", "/tkthistory"), tab("Timeline", "/tkttimeline")],
    breadcrumbs: [
      { label: "Tickets", href: urls.to("/ticket") },
      { label: shortHash(id), href: ticketUrl(urls, id) },
    ],
    feature: "tkt",
  };
}

/** For a check-in's page: the tickets that it mentions or that mention it. Undefined if there are none to show. */
export function relatedTickets({ repo, sight, urls, visitor }: Visit, checkin: BlobRef): Html | undefined {
  const tickets = visitor.can("readTickets") ? ticketsAround(repo, sight, checkin) : [];
  const line = (ticket: Ticket): Html =>
    html`<div><a href="${ticketUrl(urls, ticket.id)}">${ticket.title}</a> ${statusBadge(ticket)}</div>`;
  return tickets.length === 0 ? undefined : html`${tickets.map(line)}`;
}
