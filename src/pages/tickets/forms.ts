import { type Html, html } from "../../format/html.ts";
import { FOSSIL_WIKI } from "../../format/markup-type.ts";
import { keepsCommentsApart, statusColumn, type Ticket } from "../../repo/tickets.ts";
import { editor, editorButtons } from "../editor/editor.ts";
import { hiddenFields } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { type Field, fieldControl, givenValue, mayRead, plainValue, ticketFields, tidy } from "./fields.ts";
import { ticketUrl } from "./parts.ts";

/** Fields that say what the project makes of a ticket, which is not for its reporter to say. */
const TRIAGE_FIELDS = ["priority", "resolution", "subsystem"];

/** What this visitor may fill in on a new ticket. Anyone may leave their own contact details. */
export function fieldsForNew({ repo, visitor }: Visit): Field[] {
  const withheld = [statusColumn(repo), ...(visitor.can("editTickets") ? ["resolution"] : TRIAGE_FIELDS)];
  return ticketFields(repo).filter(({ name }) => !withheld.includes(name));
}

export function fieldsForEdit(visit: Visit): Field[] {
  return visit.visitor.can("editTickets") ? ticketFields(visit.repo).filter(({ name }) => mayRead(visit, name)) : [];
}

export function newTicketForm(visit: Visit): Html {
  const cancel = visit.visitor.can("readTickets") ? visit.urls.to("/ticket") : undefined;
  return html`<form class="ticket-form" method="post" action="${visit.urls.to("/tktnew")}">
    ${controls(visit, fieldsForNew(visit))}${commentEditor(visit, "Description")}${editorButtons("Submit ticket", cancel)}
  </form>`;
}

/** `base` is the latest change that the form's values include. */
export function editForm(visit: Visit, ticket: Ticket, base: string | undefined): Html {
  const { urls } = visit;
  return html`<form class="ticket-form" method="post" action="${urls.to(`/tktedit/${ticket.id}`)}">
    ${hiddenFields({ base })}${controls(visit, fieldsForEdit(visit), ticket)}
    ${commentEditor(visit, "Comment", ticket)}${editorButtons("Save", ticketUrl(urls, ticket.id))}
  </form>`;
}

/** The short form under a ticket: a comment and, for those who may change it, the status. */
export function commentForm(visit: Visit, ticket: Ticket, base: string | undefined): Html {
  const status = fieldsForEdit(visit).filter(({ name }) => name === statusColumn(visit.repo));
  return html`<form class="ticket-form" method="post" action="${visit.urls.to(`/tktedit/${ticket.id}`)}">
    ${hiddenFields({ base })}${commentEditor(visit, "Comment", ticket)}${controls(visit, status, ticket)}
    ${editorButtons("Comment")}
  </form>`;
}

function controls(visit: Visit, fields: readonly Field[], ticket?: Ticket): Html {
  const control = (field: Field): Html => {
    const stored = tidy(plainValue(visit.repo, field.name, ticket?.fields.get(field.name) ?? ""));
    return fieldControl(field, givenValue(visit, field.name) ?? stored);
  };
  const title = fields.filter(({ name }) => name === "title");
  const others = fields.filter(({ name }) => name !== "title");
  return html`${title.map(control)}${others.length > 0 && html`<div class="ticket-fields">${others.map(control)}</div>`}`;
}

function commentEditor(visit: Visit, label: string, ticket?: Ticket): Html {
  const isMarkupFixed = !keepsCommentsApart(visit.repo);
  const text = visit.params.get("icomment") ?? "";
  return html`<h2 class="section">${label}</h2>${editor(visit, {
    key: `ticket/${ticket?.id ?? "new"}`,
    source: { text, mimetype: isMarkupFixed ? FOSSIL_WIKI : undefined, place: "ticket" },
    label,
    isMarkupFixed,
    isShort: true,
    attachTo: ticket && { tkt: ticket.id },
  })}`;
}
