// How one change to a ticket is shown: its comment, and what it did to the fields.
import { shortHash } from "../../format/hash.ts";
import { type Html, html } from "../../format/html.ts";
import { isHeld } from "../../repo/moderation.ts";
import { commentsOf, type TicketChange } from "../../repo/ticket-changes.ts";
import { HELD_BADGE, moderationButtons } from "../moderation/buttons.ts";
import { timeTag } from "../parts.ts";
import { renderText } from "../render.ts";
import type { Visit } from "../visit.ts";
import { COMMENT_FIELDS, labelOf, mayRead, plainValue, wording } from "./fields.ts";

/** A change, with the values that its fields had before it. */
export interface Step extends TicketChange {
  readonly isFirst: boolean;
  readonly before: ReadonlyMap<string, string>;
}

export function stepsOf(changes: readonly TicketChange[]): Step[] {
  const values = new Map<string, string>();
  return changes.map((change, index) => {
    const before = new Map(change.fields.map(({ name }) => [name, values.get(name) ?? ""]));
    for (const { name, value, appends } of change.fields) {
      values.set(name, appends ? before.get(name) + value : value);
    }
    return { ...change, isFirst: index === 0, before };
  });
}

export function anchorOf({ hash }: TicketChange): string {
  return `change-${shortHash(hash)}`;
}

/** A card if the change has a comment, and otherwise a line. Unless `isDetailed`, a first change lists no fields. */
export function changeEntry(visit: Visit, step: Step, isDetailed: boolean): Html {
  const { repo, urls } = visit;
  const hasComment = commentsOf(step).length > 0;
  const verb = step.isFirst ? "opened this ticket" : hasComment ? "commented" : "made a change";
  const claimed = step.fields.find(({ name }) => name === "username")?.value;
  return html`<article class="entry${!hasComment && " is-slight"}" id="${anchorOf(step)}" data-item>
    <header><strong>${step.user}</strong>${claimed && claimed !== step.user && html` (as ${claimed})`} ${verb}
      <a class="muted" href="${urls.to(`/tinfo/${step.hash}`)}">${timeTag(step.date)}</a>
      ${isHeld(repo, step.rid) && HELD_BADGE}</header>
    <div class="entry-body">${changeBody(visit, step, isDetailed || !step.isFirst)}${moderationButtons(visit, step)}</div>
  </article>`;
}

export function changeBody(visit: Visit, step: Step, withFields: boolean): Html {
  const comments = commentsOf(step).map((comment) => renderText(visit, { ...comment, place: "ticket" }).body);
  const lines = withFields ? fieldLines(visit, step) : [];
  return html`${comments}${lines.length > 0 && html`<ul class="ticket-changes">${lines}</ul>`}`;
}

function fieldLines(visit: Visit, { fields, before }: Step): Html[] {
  const shown = fields.filter(({ name }) => !COMMENT_FIELDS.includes(name) && mayRead(visit, name));
  return shown.flatMap(({ name, value, appends }) => {
    const say = (stored: string): string => wording(plainValue(visit.repo, name, stored));
    const old = appends ? "" : (before.get(name) ?? "");
    if (old === value) {
      return [];
    }
    return html`<li><span class="muted">${labelOf(name)}:</span> ${old && html`<del>${say(old)}</del>`}
      ${old && value && "→"} ${appends && "…"}${say(value)}</li>`;
  });
}
