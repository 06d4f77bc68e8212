// A check-in never changes. Editing one adds a control artifact whose tags override what it shows.
import type { TagCard } from "../../format/artifact.ts";
import { BadInput } from "../../format/errors.ts";
import { shortHash } from "../../format/hash.ts";
import { type Html, html } from "../../format/html.ts";
import { normalizeNewlines } from "../../format/text.ts";
import { formatTime } from "../../format/time.ts";
import { type AppliedTag, labelsOf, lastTagged, SYMBOLIC, tagsOn } from "../../repo/branches.ts";
import { write } from "../../repo/write.ts";
import type { Page } from "../../skin/page.ts";
import type { Params } from "../../web/params.ts";
import { type Response, redirect } from "../../web/response.ts";
import { withMessage } from "../message.ts";
import { field, hiddenFields, textArea } from "../parts.ts";
import { parseDate } from "../timeline/moments.ts";
import type { Visit } from "../visit.ts";
import { checkinTabs } from "./checkin.ts";
import { requireVersion, type Version } from "./version.ts";

type Card = Omit<TagCard, "target">;

/** What the picker shows for a check-in with no colour. It cannot be empty, so leaving it as it is changes nothing. */
const NO_COLOUR = "#ffffff";
const SWATCHES = ["#4cc272", "#e5645c", "#e8b931", "#5b9bea", "#b07be0", "#9aa3ad"];
const MAX_NAME_LENGTH = 200;

/** /ci_edit?r=NAME */
export function showAmendForm(visit: Visit): Page {
  const { repo, sight, urls } = visit;
  const checkin = readCheckin(visit);
  const tags = tagsOn(repo, sight, checkin.rid);
  const has = (name: string): boolean => tags.some((tag) => tag.name === name);
  const removals = removable(tags).map(([tag, label]) => checkbox(`c${tag.id}`, label));
  return {
    title: `Edit check-in ${shortHash(checkin.hash)}`,
    body: html`<form class="amend" method="post" action="${urls.to("/ci_edit")}">${hiddenFields({ r: checkin.hash })}
${field("Comment", textArea("c", checkin.comment, 5))}
<div class="pair">${field("User", html`<input name="u" value="${checkin.user}">`)}
${field("Date", html`<input name="dt" value="${formatTime(checkin.date)}">`, "In UTC.")}</div>
<div class="pair">${field("Add a tag", html`<input name="tagname">`, "One tag, such as “tests passed”, can be on any number of check-ins.")}
${field("Move to a new branch", html`<input name="brname">`, "The check-ins that follow it on its branch move too.")}</div>
${field("Colour", html`<input type="color" name="clr" value="${pickerValue(checkin)}" list="swatches">`)}
<datalist id="swatches">${SWATCHES.map((colour) => html`<option value="${colour}"></option>`)}</datalist>
${checkbox("pclr", "Give its descendants the colour too")}
${!has("closed") && checkbox("close", "Mark it as closed")}
${!has("hidden") && checkbox("hide", "Hide it and its descendants from the timeline")}
${removals}
<div class="button-row"><button class="primary">Apply changes</button> <a class="button" href="${urls.info(checkin.hash)}">Cancel</a></div></form>`,
    actions: checkinTabs(visit, checkin.hash, "/ci_edit"),
  };
}

export function amendCheckin(visit: Visit): Response {
  const { repo, sight, urls, params, visitor, sender } = visit;
  const { hash, isChanged } = write(repo, sender, (writer) => {
    const checkin = readCheckin(visit);
    const cards =
      params.has("cancel") || params.has("preview") ? [] : readCards(params, checkin, tagsOn(repo, sight, checkin.rid));
    if (cards.length > 0) {
      const tags = cards.map((card) => ({ ...card, target: checkin.hash }));
      const date = Math.max(Date.now(), lastTagged(repo, checkin.rid) + 1);
      writer.addArtifact(
        { kind: "control", date, tags, user: visitor.author },
        labelsOf(repo, sight, [checkin.rid]).get(checkin.rid)?.isPrivate ? "private" : "public",
      );
    }
    return { hash: checkin.hash, isChanged: cards.length > 0 };
  });
  const back = redirect(urls.info(hash), 303);
  return isChanged
    ? withMessage(back, visit, "success", "The check-in is amended.")
    : withMessage(back, visit, "info", "Nothing was changed.");
}

function readCheckin(visit: Visit): Version {
  const rid = visit.params.integer("rid", 1);
  return requireVersion(visit, rid === undefined ? visit.params.text("r", "name") : `rid:${rid}`);
}

/** One card for each tag name; a new value wins over a removal. */
function readCards(params: Params, checkin: Version, tags: readonly AppliedTag[]): Card[] {
  const has = (name: string): boolean => tags.some((tag) => tag.name === name);
  const cards = new Map<string, Card>();
  const put = (action: Card["action"], name: string, value?: string): unknown =>
    cards.set(name, { action, name, value });
  for (const [tag] of removable(tags).filter(([{ id }]) => params.flag(`c${id}`))) {
    put("-", tag.name);
  }
  const comment = params.get("c");
  if (comment !== undefined && tidy(comment) !== tidy(checkin.comment)) {
    put("+", "comment", tidy(comment) || refuse("c", "cannot be empty"));
  }
  const user = readName(params, "u");
  if (user !== undefined && user !== checkin.user) {
    put("+", "user", user);
  }
  const date = params.optional("dt")?.trim();
  if (date !== undefined && date !== formatTime(checkin.date)) {
    const time = parseDate(date) ?? refuse("dt", `must be a date such as 2024-01-31 14:30:00, not "${date}"`);
    put("+", "date", new Date(time).toISOString().slice(0, -1));
  }
  const colour = params.optional("clr")?.trim().toLowerCase();
  const isPropagated = params.flag("pclr") && checkin.colour !== null && !cards.has("bgcolor");
  if (colour !== undefined && (colour !== pickerValue(checkin) || params.flag("newclr") || isPropagated)) {
    const value = /^(#[0-9a-f]{3}|#[0-9a-f]{6}|[a-z]{3,20})$/.test(colour)
      ? colour
      : refuse("clr", "must be a colour such as #4cc272");
    put(params.flag("pclr") ? "*" : "+", "bgcolor", value);
  }
  const tag = readName(params, "tagname");
  if (tag !== undefined && !has(SYMBOLIC + tag)) {
    put("+", SYMBOLIC + tag);
  }
  if (params.flag("close") && !has("closed")) {
    put("+", "closed");
  }
  if (params.flag("hide") && !has("hidden")) {
    put("*", "hidden");
  }
  const branch = readName(params, "brname");
  if (branch !== undefined && branch !== branchOf(tags)) {
    for (const { name } of tags.filter((old) => old.propagates && old.name.startsWith(SYMBOLIC))) {
      put("-", name);
    }
    put("*", "branch", branch);
    put("*", SYMBOLIC + branch);
  }
  return [...cards.values()];
}

function removable(tags: readonly AppliedTag[]): [AppliedTag, string][] {
  const labels = new Map(
    Object.entries({ bgcolor: "Remove its colour", closed: "Open it again", hidden: "Show it in the timeline again" }),
  );
  return tags.flatMap((tag): [AppliedTag, string][] => {
    const isLabel = tag.name.startsWith(SYMBOLIC) && tag.name !== SYMBOLIC + branchOf(tags);
    const label = isLabel ? `Remove the tag “${tag.name.slice(SYMBOLIC.length)}”` : labels.get(tag.name);
    return label === undefined ? [] : [[tag, label]];
  });
}

function branchOf(tags: readonly AppliedTag[]): string | undefined {
  return tags.find(({ name }) => name === "branch")?.value ?? undefined;
}

function readName(params: Params, parameter: string): string | undefined {
  const name = params.get(parameter)?.trim() || undefined;
  if (name !== undefined && (name.length > MAX_NAME_LENGTH || /\p{Cc}/u.test(name))) {
    refuse(parameter, `must be one line of at most ${MAX_NAME_LENGTH} characters`);
  }
  return name;
}

function pickerValue({ colour }: Version): string {
  return colour !== null && /^#[0-9a-f]{6}$/i.test(colour) ? colour.toLowerCase() : NO_COLOUR;
}

function tidy(comment: string): string {
  return normalizeNewlines(comment).trim();
}

function checkbox(name: string, label: string): Html {
  return html`<label class="check"><input type="checkbox" name="${name}"> ${label}</label>`;
}

function refuse(parameter: string, reason: string): never {
  throw new BadInput(`The parameter "${parameter}" ${reason}.`);
}
