// Which tickets a list shows, and in what order.

import { isConcealed } from "../../repo/ticket-changes.ts";
import type { Ticket } from "../../repo/tickets.ts";
import { fold } from "../../search/words.ts";
import type { Query } from "../../web/urls.ts";
import type { Visit } from "../visit.ts";
import { type Field, parameterOf, ticketFields } from "./fields.ts";

export const STATES = ["all", "open", "closed"] as const;
export type State = (typeof STATES)[number];

export interface Selection {
  readonly state: State;
  readonly words: string;
  /** The value that each of these fields must have. */
  readonly filters: ReadonlyMap<string, string>;
  /** `filed`, `changed`, `created`, `id` or a field. */
  readonly sort: string;
  readonly isDescending: boolean;
}

/** The order in which tickets reached this repository, which is that of Fossil's own report. */
const USUAL_SORT = "filed";
const BY_DATE = ["changed", "created"];

/** Contact details are never listed, filtered or sorted by. */
export function listedFields({ repo }: Visit): Field[] {
  return ticketFields(repo).filter(({ name }) => !isConcealed(name));
}

export function readSelection({ params }: Visit, fields: readonly Field[]): Selection {
  const names = fields.map(({ name }) => name);
  const sort = params.choice("sort", [...new Set([USUAL_SORT, ...BY_DATE, "id", "title", ...names])]) ?? USUAL_SORT;
  const filters = names.map((name) => [name, params.get(parameterOf(name)) ?? ""] as const);
  return {
    state: params.choice("state", STATES) ?? "all",
    words: params.get("s")?.trim() ?? "",
    filters: new Map(filters.filter(([, value]) => value !== "")),
    sort,
    isDescending: (params.choice("order", ["asc", "desc"]) ?? (descendsAtFirst(sort) ? "desc" : "asc")) === "desc",
  };
}

export function descendsAtFirst(sort: string): boolean {
  return BY_DATE.includes(sort);
}

/** The parameters that `readSelection` reads back, without those at their defaults. */
export function selectionQuery({ state, words, filters, sort, isDescending }: Selection): Query {
  return {
    state: state === "all" ? undefined : state,
    s: words || undefined,
    ...Object.fromEntries([...filters].map(([name, value]) => [parameterOf(name), value])),
    sort: sort === USUAL_SORT ? undefined : sort,
    order: isDescending === descendsAtFirst(sort) ? undefined : isDescending ? "desc" : "asc",
  };
}

/** Whatever their state. Each word must be part of the title or of the id. */
export function matching(tickets: readonly Ticket[], { words, filters }: Selection): Ticket[] {
  const wanted = [...new Set(fold(words).split(/\s+/).filter(Boolean))];
  const hasWords = (text: string): boolean => wanted.every((word) => text.includes(word));
  return tickets
    .filter(({ fields }) => [...filters].every(([name, value]) => fields.get(name) === value))
    .filter(({ title, id }) => wanted.length === 0 || hasWords(`${fold(title)} ${id}`));
}

export function inState(tickets: readonly Ticket[], state: State): readonly Ticket[] {
  return state === "all" ? tickets : tickets.filter(({ isClosed }) => isClosed === (state === "closed"));
}

/** A field with choices sorts in their order, so that `Critical` comes before `Cosmetic`. */
export function sorted(tickets: readonly Ticket[], selection: Selection, fields: readonly Field[]): Ticket[] {
  const { sort, isDescending } = selection;
  const choices = fields.find(({ name }) => name === sort)?.choices ?? [];
  const keyed = tickets.map((ticket, index) => {
    if (sort === USUAL_SORT) {
      return { ticket, rank: index, text: "" };
    }
    if (sort === "changed" || sort === "created") {
      return { ticket, rank: ticket[sort], text: "" };
    }
    const value = sort === "id" || sort === "title" ? ticket[sort] : (ticket.fields.get(sort) ?? "");
    return { ticket, rank: choices.includes(value) ? choices.indexOf(value) : choices.length, text: fold(value) };
  });
  const direction = isDescending ? -1 : 1;
  keyed.sort((a, b) => direction * (a.rank - b.rank || Number(a.text > b.text) - Number(a.text < b.text)));
  return keyed.map(({ ticket }) => ticket);
}
