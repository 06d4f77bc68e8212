import { shortHash } from "../../format/hash.ts";
import { type Html, html, joinHtml } from "../../format/html.ts";
import { listTickets, reportTitles, statusColumn, type Ticket } from "../../repo/tickets.ts";
import type { Link, Page } from "../../skin/page.ts";
import { redirect } from "../../web/response.ts";
import { pageLinks, readPaging } from "../paging.ts";
import { count, field, hiddenFields, selectOptions, timeTag } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { type Field, labelOf, parameterOf, wording } from "./fields.ts";
import { statusBadge, ticketUrl } from "./parts.ts";
import {
  descendsAtFirst,
  inState,
  listedFields,
  matching,
  readSelection,
  type Selection,
  STATES,
  type State,
  selectionQuery,
  sorted,
} from "./selection.ts";

const PAGE_SIZE = 100;
/** A field with more values than this is free text, which makes a poor column and a poor menu. */
const MAX_MENU_VALUES = 40;
const MAX_MENU_VALUE_LENGTH = 60;
const UNLISTED = ["title", "foundin"];

/** A field that the list shows, with the values that tickets have in it. */
interface Column extends Field {
  readonly values: readonly string[];
}

/** /ticket, /reportlist: `state`, `s` (words of the title), FIELD=VALUE, `sort`, `order`, `n` and `x`. */
export function showTickets(visit: Visit): Reply {
  const { repo, sight, urls, visitor } = visit;
  if (!visitor.can("readTickets")) {
    return redirect(urls.to("/tktnew"));
  }
  const fields = listedFields(visit);
  const selection = readSelection(visit, fields);
  const paging = readPaging(visit, PAGE_SIZE);
  const all = listTickets(
    repo,
    sight,
    fields.map(({ name }) => name),
  );
  const matches = matching(all, selection);
  const tickets = sorted(inState(matches, selection.state), selection, fields);
  const shown = tickets.slice(paging.offset, paging.offset + paging.size);
  const columns = columnsOf(all, fields, selection);
  const hasMore = paging.offset + paging.size < tickets.length;
  const empty = html`<p class="empty">${all.length === 0 ? "There are no tickets yet." : "No ticket matches."}</p>`;
  const body = html`${all.length > 0 && filterForm(visit, selection, columns)}
    ${shown.length === 0 ? empty : table(visit, shown, selection, columns)}
    ${pageLinks(visit, "/ticket", selectionQuery(selection), paging, hasMore, count(tickets.length, "ticket"))}
    ${storedReports(visit)}`;
  return { title: "Tickets", body, actions: tabs(visit, selection, matches), isWide: true, feature: "tkt" };
}

function columnsOf(tickets: readonly Ticket[], fields: readonly Field[], { filters }: Selection): Column[] {
  return fields.flatMap((field) => {
    const used = new Set([...tickets.map(({ fields }) => fields.get(field.name) ?? ""), filters.get(field.name) ?? ""]);
    const values = [...new Set([...field.choices, ...[...used].sort()])].filter((value) => value && used.has(value));
    const isMenu = values.length <= MAX_MENU_VALUES && values.every((value) => value.length <= MAX_MENU_VALUE_LENGTH);
    const isWanted = field.choices.length > 0 || (isMenu && !UNLISTED.includes(field.name));
    return values.length > 0 && (isWanted || filters.has(field.name)) ? [{ ...field, values }] : [];
  });
}

function tabs({ urls, visitor }: Visit, selection: Selection, matches: readonly Ticket[]): Page["actions"] {
  const tab = (state: State): Link => ({
    label: `${labelOf(state)} (${inState(matches, state).length})`,
    href: urls.to("/ticket", selectionQuery({ ...selection, state })),
    isCurrent: state === selection.state,
  });
  const create = visitor.can("createTickets") ? [{ label: "New ticket", href: urls.to("/tktnew") }] : [];
  return [...STATES.map(tab), ...create];
}

function filterForm({ urls }: Visit, selection: Selection, columns: readonly Column[]): Html {
  const { state, sort, order } = selectionQuery(selection);
  const menu = ({ name, values }: Column): Html => {
    const choices = [["", "Any"] as const, ...values.map((value) => [value, wording(value)] as const)];
    const options = selectOptions(choices, selection.filters.get(name));
    return field(labelOf(name), html`<select name="${parameterOf(name)}">${options}</select>`);
  };
  return html`<form class="filters" action="${urls.to("/ticket")}">
    ${hiddenFields({ state: state?.toString(), sort: sort?.toString(), order: order?.toString() })}
    ${field("Title or id", html`<input type="search" name="s" value="${selection.words}">`)}
    ${columns.map(menu)}<button>Filter</button>
  </form>`;
}

function table(visit: Visit, tickets: readonly Ticket[], selection: Selection, columns: readonly Column[]): Html {
  const { repo, urls } = visit;
  const status = statusColumn(repo);
  const heading = (sort: string, label: string): Html => {
    const isCurrent = sort === selection.sort;
    const isDescending = isCurrent ? !selection.isDescending : descendsAtFirst(sort);
    const href = urls.to("/ticket", selectionQuery({ ...selection, sort, isDescending }));
    const order = isCurrent && html` aria-sort="${selection.isDescending ? "descending" : "ascending"}"`;
    return html`<th scope="col"${order}><a href="${href}">${label}</a></th>`;
  };
  const cell = (ticket: Ticket, name: string): Html =>
    html`<td>${name === status ? statusBadge(ticket) : wording(ticket.fields.get(name) ?? "")}</td>`;
  const row = (ticket: Ticket): Html =>
    html`<tr data-item><td class="ticket-title"><a href="${ticketUrl(urls, ticket.id)}">${ticket.title}</a>
      <span class="hash muted">${shortHash(ticket.id)}</span></td>
      ${columns.map(({ name }) => cell(ticket, name))}<td>${timeTag(ticket.changed)}</td></tr>\n`;
  return html`<div class="scroll"><table class="list tickets">
    <thead><tr>${heading("title", "Title")}${columns.map(({ name }) => heading(name, labelOf(name)))}
      ${heading("changed", "Changed")}</tr></thead>
    <tbody>${tickets.map(row)}</tbody>
  </table></div>`;
}

/** Only stock Fossil runs them. */
function storedReports({ repo, options, urls }: Visit): Html | undefined {
  const reports = options.fallback === undefined ? [] : [...reportTitles(repo)];
  const links = reports.map(([rn, title]) => html`<a href="${urls.to("/rptview", { rn })}">${title}</a>`);
  return links.length === 0 ? undefined : html`<p class="muted">Stored reports: ${joinHtml(links, ", ")}</p>`;
}
