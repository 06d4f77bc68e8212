// The fields of this repository's tickets, and how a form asks for them.
import { BadInput, TooLarge } from "../../format/errors.ts";
import { type Html, html } from "../../format/html.ts";
import { MAX_TICKET_FIELD_LENGTH } from "../../format/limits.ts";
import { normalizeNewlines } from "../../format/text.ts";
import type { Repository } from "../../repo/repository.ts";
import { isConcealed, reveal } from "../../repo/ticket-changes.ts";
import { ticketColumns } from "../../repo/tickets.ts";
import { isList, parseList } from "../../skin/th1/list.ts";
import { field, selectOptions, textArea } from "../parts.ts";
import type { Visit } from "../visit.ts";

export interface Field {
  readonly name: string;
  /** Empty if any text will do. */
  readonly choices: readonly string[];
}

/** What Fossil offers until the setting `ticket-common` says otherwise. */
const DEFAULT_CHOICES = `
  set type_choices {Code_Defect Build_Problem Documentation Feature_Request Incident}
  set status_choices {Open Verified Review Deferred Fixed Tested Closed}
  set priority_choices {Immediate High Medium Low Zero}
  set severity_choices {Critical Severe Important Minor Cosmetic}
  set resolution_choices {Open Fixed Rejected Workaround Unable_To_Reproduce Works_As_Designed External_Bug Not_A_Bug
    Duplicate Overcome_By_Events Drive_By_Patch Misconfiguration}`;

/** The parts of a comment, which are shown as one and never as facts about the ticket. */
export const COMMENT_FIELDS = ["comment", "icomment", "mimetype", "login", "username"];

const LABELS = new Map([
  ["foundin", "Found in"],
  ["private_contact", "Contact"],
]);

/** Parameters that mean something else, so that a column of the same name needs another. */
const TAKEN_PARAMETERS = ["name", "base", "content", "draft", "preview", "sort", "order", "state", "s", "n", "x", "p"];

export function ticketFields(repo: Repository): Field[] {
  const script = repo.config.text("ticket-common") ?? DEFAULT_CHOICES;
  const lists = script.matchAll(/^[ \t]*set[ \t]+(\w+)_choices[ \t]+\{((?:[^{}]|\{[^{}]*\})*)\}/gm);
  const choices = new Map([...lists].map(([, name, list = ""]) => [name, isList(list) ? parseList(list) : []]));
  return ticketColumns(repo)
    .filter((name) => !COMMENT_FIELDS.includes(name))
    .map((name) => ({ name, choices: choices.get(name) ?? [] }));
}

export function mayRead({ visitor }: Visit, name: string): boolean {
  return !isConcealed(name) || visitor.can("readContacts");
}

/** A stored value as its author typed it. Only for fields that the visitor may read. */
export function plainValue(repo: Repository, name: string, stored: string): string {
  return isConcealed(name) ? reveal(repo, stored) : stored;
}

export function labelOf(name: string): string {
  const words = name.replace(/^private_/, "").replaceAll("_", " ");
  return LABELS.get(name) ?? words.charAt(0).toUpperCase() + words.slice(1);
}

/** Fossil's choices are single words, such as `Feature_Request`. */
export function wording(value: string): string {
  return /^[A-Z][A-Za-z_]*$/.test(value) ? value.replaceAll("_", " ") : value;
}

export function parameterOf(name: string): string {
  return TAKEN_PARAMETERS.includes(name) ? `field-${name}` : name;
}

/** What the request says of a field, if it names it at all. */
export function givenValue({ params }: Visit, name: string): string | undefined {
  const value = params.get(parameterOf(name));
  if (value !== undefined && value.length > MAX_TICKET_FIELD_LENGTH) {
    throw new TooLarge(`The field "${name}" is longer than the limit of ${MAX_TICKET_FIELD_LENGTH} characters.`);
  }
  return value === undefined ? undefined : tidy(value);
}

/** Removes the differences that a browser's form makes to a value by itself. */
export function tidy(value: string): string {
  return normalizeNewlines(value).trim();
}

export function checkValue({ name, choices }: Field, value: string): void {
  if (name === "title" && value === "") {
    throw new BadInput("A ticket needs a title.");
  }
  if (choices.length > 0 && value !== "" && !choices.includes(value)) {
    throw new BadInput(`The parameter "${parameterOf(name)}" must be one of ${choices.join(", ")}, not "${value}".`);
  }
}

export function fieldControl({ name, choices }: Field, value: string): Html {
  const parameter = parameterOf(name);
  const hint = isConcealed(name) && "Shown only to those who may see contact details.";
  if (choices.length > 0) {
    const offered = [...new Set(["", ...choices, value])].map((choice) => [choice, wording(choice) || "—"] as const);
    return field(labelOf(name), html`<select name="${parameter}">${selectOptions(offered, value)}</select>`, hint);
  }
  const input = html`<input name="${parameter}" value="${value}"${name === "title" && html` required`}>`;
  return field(labelOf(name), value.includes("\n") ? textArea(parameter, value, 4) : input, hint);
}
