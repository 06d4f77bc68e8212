import type { ControlArtifact, TagCard } from "../../format/artifact.ts";
import { compareBytes } from "../../format/text.ts";
import { toJulian } from "../../format/time.ts";
import { applyTags } from "./checkin.ts";
import { escaped, hashForUrl, hashLink } from "./comments.ts";
import type { Rows } from "./rows.ts";

/** The cards whose value is the news. */
const EDITS = new Map<string, (value: string) => string>([
  ["*bgcolor", (value) => `Change branch background color to "${value}".`],
  ["+bgcolor", (value) => `Change background color to "${value}".`],
  ["+comment", () => "Edit check-in comment."],
  ["+user", (value) => `Change user to "${value}".`],
  ["+date", (value) => `Timestamp ${value}.`],
]);

/** The cards whose value is a note. */
const MARKS = new Map([
  ["-bgcolor", "Cancel background color"],
  ["+closed", 'Mark "Closed"'],
  ["-closed", 'Remove the "Closed" mark'],
]);

const VERBS = { "+": "Add", "*": "Add propagating", "-": "Cancel" } as const;

export function indexControl(rows: Rows, rid: number, { date, tags, user }: ControlArtifact): void {
  const mtime = toJulian(date);
  applyTags(rows, rid, mtime, tags);
  const byTarget = new Map<string, TagCard[]>();
  for (const tag of tags.toSorted((a, b) => compareBytes(a.target, b.target))) {
    const cards = byTarget.get(tag.target) ?? [];
    byTarget.set(tag.target, cards);
    cards.push(tag);
  }
  const comment = [...byTarget].flatMap(([target, cards]) => describeEdit(rows, target, cards)).join(" ");
  rows.putEvent({ type: "g", objid: rid, mtime, user, comment });
}

function describeEdit(rows: Rows, target: string, cards: readonly TagCard[]): string[] {
  const isMove = cards.some(({ action, name }) => action === "*" && name === "branch");
  // A move to another branch implies the changes to the branches' own tags.
  const told = cards.filter(({ action, name }) => !(isMove && action !== "+" && name.startsWith("sym-")));
  return [`Edit ${hashLink(rows, target)}:`, ...told.map((card) => describeCard(rows, card))];
}

function describeCard(rows: Rows, card: TagCard): string {
  const { action, name, target } = card;
  const value = escaped(card.value ?? "");
  if (action + name === "*branch") {
    return `Move to branch [/timeline?r=${value}&nd&dp=${hashForUrl(rows, target)}&unhide | ${value}].`;
  }
  const symbolic = name.startsWith("sym-") ? `${VERBS[action]} tag "${escaped(name.slice("sym-".length))}"` : undefined;
  const mark = MARKS.get(action + name) ?? symbolic;
  const detail = value === "" ? "" : ` with ${mark === undefined ? "value" : "note"} "${value}"`;
  return EDITS.get(action + name)?.(value) ?? `${mark ?? `${VERBS[action]} "${escaped(name)}"`}${detail}.`;
}
