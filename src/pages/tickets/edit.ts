import type { TicketField } from "../../format/artifact.ts";
import { randomHex, shortHash } from "../../format/hash.ts";
import { escapeHtml } from "../../format/html.ts";
import { formatTime } from "../../format/time.ts";
import { isHeld } from "../../repo/moderation.ts";
import { Sight } from "../../repo/sight.ts";
import {
  conceal,
  isConcealed,
  lastChangeDate,
  replay,
  type TicketChange,
  ticketChanges,
} from "../../repo/ticket-changes.ts";
import { findTicket, keepsCommentsApart, requireTicket, statusColumn, type Ticket } from "../../repo/tickets.ts";
import { type Visibility, type Writer, write } from "../../repo/write.ts";
import type { Page } from "../../skin/page.ts";
import type { Response } from "../../web/response.ts";
import { redirectSaved } from "../editor/drafts.ts";
import { postedMarkup, postedText, wantsPreview } from "../editor/posted.ts";
import { withMessage } from "../message.ts";
import { AWAITING_APPROVAL } from "../moderation/buttons.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { checkValue, type Field, givenValue, plainValue, ticketFields, tidy } from "./fields.ts";
import { editForm, fieldsForEdit, fieldsForNew, newTicketForm } from "./forms.ts";
import { ticketFrame, ticketUrl } from "./parts.ts";

const ID_DIGITS = 40;

/** /tktnew: any field can be filled in by a parameter of its name. */
export function showNewTicket(visit: Visit): Page {
  const breadcrumbs = [{ label: "Tickets", href: visit.urls.to("/ticket") }];
  return { title: "New ticket", body: newTicketForm(visit), breadcrumbs, scripts: ["editor"], feature: "tkt" };
}

/** /tktedit/ID. It shows the ticket's fields, so the right to append is not enough. */
export function showEditor(visit: Visit): Page {
  const { repo, sight, params, visitor } = visit;
  visitor.require("readTickets");
  const ticket = requireTicket(repo, sight, params.text("name"));
  const base = params.optional("base") ?? ticketChanges(repo, sight, ticket.id).at(-1)?.hash;
  const body = editForm(visit, ticket, base);
  return { ...ticketFrame(visit, ticket), title: `Edit: ${ticket.title}`, body, scripts: ["editor"] };
}

export function createTicket(visit: Visit): Reply {
  if (wantsPreview(visit)) {
    return showNewTicket(visit);
  }
  const { repo, sender } = visit;
  const fields = fieldsForNew(visit).flatMap((field) => {
    const value = givenValue(visit, field.name) ?? "";
    checkValue(field, value);
    return value === "" ? [] : [{ name: field.name, value }];
  });
  const status = ticketFields(repo).find(({ name }) => name === statusColumn(repo));
  const opening = status === undefined ? [] : [{ name: status.name, value: firstStatus(status) }];
  const id = randomHex(ID_DIGITS);
  const all = [...fields, ...opening, ...commentFields(visit, true)];
  const visibility = write(repo, sender, (writer) => addChange(visit, writer, id, all, "public"));
  return saved(visit, id, visibility);
}

/** Stores only what differs from the ticket as the form showed it, so that changes made meanwhile are kept. */
export function changeTicket(visit: Visit): Reply {
  if (wantsPreview(visit)) {
    return showEditor(visit);
  }
  const { repo, params, visitor, sender } = visit;
  const { id, visibility } = write(repo, sender, (writer) => {
    const sight = Sight.of(repo, visitor);
    const ticket = requireTicket(repo, sight, params.text("name"));
    const changes = ticketChanges(repo, sight, ticket.id);
    const edited = editedFields(visit, ticket, changes);
    const comment = commentFields(visit, false);
    if (edited.length === 0 && (comment.length === 0 || isRepeated(visit, comment, changes))) {
      return { id: ticket.id, visibility: undefined };
    }
    const fields = [...edited, ...comment];
    return { id: ticket.id, visibility: addChange(visit, writer, ticket.id, fields, visibilityOf(writer, changes)) };
  });
  return saved(visit, id, visibility);
}

function firstStatus({ choices }: Field): string {
  return choices.includes("Open") ? "Open" : (choices[0] ?? "Open");
}

function editedFields(visit: Visit, ticket: Ticket, changes: readonly TicketChange[]): TicketField[] {
  const seen = changes.findIndex(({ hash }) => hash === visit.params.get("base")) + 1;
  const shown = seen === 0 ? ticket.fields : replay(changes.slice(0, seen));
  const allowed = fieldsForEdit(visit).map(({ name }) => name);
  return ticketFields(visit.repo).flatMap((field) => {
    const { name } = field;
    const value = givenValue(visit, name);
    if (value !== undefined && !allowed.includes(name)) {
      visit.visitor.require("editTickets");
      visit.visitor.require("readContacts");
    }
    const isAs = (values: ReadonlyMap<string, string>): boolean =>
      value === tidy(plainValue(visit.repo, name, values.get(name) ?? ""));
    if (value === undefined || isAs(shown) || isAs(ticket.fields)) {
      return [];
    }
    checkValue(field, value);
    return [{ name, value }];
  });
}

function commentFields(visit: Visit, isFirst: boolean): TicketField[] {
  const { repo, params, visitor } = visit;
  const text = params.has("content") || params.has("icomment") ? postedText(visit, "icomment") : "";
  if (text.trim() === "") {
    return [];
  }
  if (keepsCommentsApart(repo)) {
    return [
      { name: "icomment", value: text },
      { name: "mimetype", value: postedMarkup(visit) },
      { name: "login", value: visitor.author },
    ];
  }
  const byline = isFirst ? "" : `\n\n<hr><i>${escapeHtml(visitor.author)}, ${formatTime(Date.now())} UTC</i>\n\n`;
  return [{ name: "comment", value: byline + text, appends: !isFirst }];
}

/** Whether this is a form that was sent twice. */
function isRepeated({ visitor }: Visit, comment: readonly TicketField[], changes: readonly TicketChange[]): boolean {
  const last = changes.at(-1);
  const hasField = ({ name, value }: TicketField): boolean =>
    last?.fields.some((field) => field.name === name && field.value === value) === true;
  return last?.user === visitor.author && comment.every(hasField);
}

/** A ticket is as visible as the most visible of its changes. */
function visibilityOf({ repo, store }: Writer, changes: readonly TicketChange[]): Visibility {
  if (changes.some(({ rid }) => !store.isPrivate(rid))) {
    return "public";
  }
  return changes.some(({ rid }) => isHeld(repo, rid)) ? "held" : "private";
}

/** A change is never more visible than its ticket, which it would give away. */
function addChange(
  { repo, visitor }: Visit,
  writer: Writer,
  id: string,
  fields: readonly TicketField[],
  ofTicket: Visibility,
): Visibility {
  const isModerated = repo.config.flag("modreq-tkt") && !visitor.can("moderateTickets");
  const visibility = ofTicket === "public" && isModerated ? "held" : ofTicket;
  const stored = fields.map((field) =>
    isConcealed(field.name) ? { ...field, value: conceal(repo, field.value) } : field,
  );
  // Changes apply in the order of their dates, whatever the clocks say.
  const date = Math.max(Date.now(), lastChangeDate(repo, id) + 1);
  writer.addArtifact({ kind: "ticket", id, date, user: visitor.author, fields: stored }, visibility);
  return visibility;
}

/** Without a visibility, nothing was stored. */
function saved(visit: Visit, id: string, visibility: Visibility | undefined): Response {
  const { repo, urls, visitor } = visit;
  const canSee = visitor.can("readTickets") && findTicket(repo, Sight.of(repo, visitor), id) !== undefined;
  const response = redirectSaved(visit, canSee ? ticketUrl(urls, id) : urls.to("/"));
  if (visibility === undefined) {
    return withMessage(response, visit, "info", "Nothing has changed.");
  }
  return visibility === "held"
    ? withMessage(response, visit, "info", AWAITING_APPROVAL)
    : withMessage(response, visit, "success", `Ticket ${shortHash(id)} is saved.`);
}
