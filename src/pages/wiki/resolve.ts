import { newEffort } from "../../format/diff/sequence.ts";
import { diffWords, plainLine, type Span } from "../../format/diff/words.ts";
import { BadInput } from "../../format/errors.ts";
import { type Html, html, joinHtml } from "../../format/html.ts";
import type { Page } from "../../skin/page.ts";
import type { Params } from "../../web/params.ts";
import type { Response } from "../../web/response.ts";
import { startingPoint } from "../../wiki/edits.ts";
import { type Clash, countClashes, parseClashes, type Resolution, resolveClashes } from "../../wiki/merge/clashes.ts";
import { requireRight } from "../../wiki/rights.ts";
import { savePage } from "../../wiki/save.ts";
import { readVersion, requireVersion } from "../../wiki/versions.ts";
import { count, hiddenFields, textArea, timeTag } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { pageFrame } from "./frame.ts";
import { requestedPage } from "./lookup.ts";
import { reportOutcome } from "./outcome.ts";

const CONTEXT_LINES = 2;
/** The rest are shown once these are resolved. */
const MAX_CLASHES = 100;

/** /wikiresolve?name=PAGE: each clash, with a choice of what to keep. */
export function showClashes(visit: Visit): Page {
  const { urls } = visit;
  const { name, hash, text } = readVersion(visit.repo, startingPoint(visit, requestedPage(visit)));
  requireRight(visit, name);
  const segments = parseClashes(text);
  const places = segments.flatMap((segment, place) => (typeof segment === "string" ? [] : [place]));
  const lines = (place: number): string[] => {
    const segment = segments[place];
    return typeof segment === "string" ? segment.split("\n").filter((line) => line.trim() !== "") : [];
  };
  const context = (shown: string[]): Html =>
    html`${shown.length > 0 && html`<pre class="clash-context muted">${shown.join("\n")}</pre>`}`;
  const fieldsets = places.slice(0, MAX_CLASHES).map(
    (place, index) => html`<fieldset class="clash-choice"><legend>Clash ${index + 1} of ${places.length}</legend>
      ${context(lines(place - 1).slice(-CONTEXT_LINES))}${passageChoices(visit, segments[place] as Clash, index)}
      ${context(lines(place + 1).slice(0, CONTEXT_LINES))}${otherChoices(segments[place] as Clash, index)}</fieldset>`,
  );
  const form = html`<form method="post" action="${urls.to("/wikiresolve")}">${hiddenFields({ base: hash })}${fieldsets}
    <p class="button-row"><button class="primary">Save</button>
    <a class="button" href="${urls.wiki(name)}">Cancel</a></p></form>`;
  return {
    ...pageFrame(visit, name),
    title: `Resolve ${name}`,
    isWide: places.length > 0,
    body: places.length > 0 ? form : html`<p class="empty">This page has no clashes.</p>`,
  };
}

/** POST /wikiresolve: for clash N of the version `base`, `keepN` is a passage's index, `all`, `text` or `later`. */
export function resolve(visit: Visit): Response {
  const { params } = visit;
  const base = readVersion(visit.repo, requireVersion(visit, params.text("base")));
  const clashes = countClashes(base.text);
  const choices = Array.from({ length: Math.min(clashes, MAX_CLASHES) }, (_, index) => chosen(params, index));
  const resolved = count(choices.filter(Boolean).length, "clash", "clashes");
  const text = resolveClashes(base.text, choices);
  const outcome = savePage(visit, { name: base.name, base: base.hash, text, comment: `Resolve ${resolved}` });
  return reportOutcome(visit, outcome, `Resolved ${resolved}.`);
}

function chosen(params: Params, index: number): Resolution | undefined {
  const keep = params.optional(`keep${index}`) ?? "later";
  if (keep === "later") {
    return undefined;
  }
  if (keep !== "text") {
    return { keep: keep === "all" ? keep : (params.integer(`keep${index}`) ?? 0) };
  }
  const text = params.get(`text${index}`);
  if (text === undefined) {
    throw new BadInput(`The parameter "text${index}" is missing.`);
  }
  return { text };
}

function radio(index: number, value: string | number): Html {
  return html`<input type="radio" name="keep${index}" value="${value}" required>`;
}

function passageChoices({ visitor }: Visit, { passages }: Clash, index: number): Html {
  const sides = passages.map(({ text }) => text.trimEnd().split("\n"));
  const [first = [], second = []] = sides;
  const marked = sides.length === 2 ? diffWords(first, second, newEffort()) : sides.map((side) => side.map(plainLine));
  const choices = passages.map(
    ({ user, date, text }, side) => html`<label class="clash-side"><span class="clash-author">${radio(index, side)}
      Keep ${user === visitor.login ? "mine" : `${user}’s`} <span class="muted">${timeTag(date)}</span></span>
      ${text === "" ? html`<span class="muted">Removed this passage.</span>` : markedText(marked[side] ?? [])}</label>`,
  );
  return html`<div class="clash">${choices}</div>`;
}

function markedText(lines: readonly Span[][]): Html {
  const line = (spans: Span[]): Html =>
    html`${spans.map(({ text, isChanged }) => (isChanged ? html`<mark>${text}</mark>` : text))}`;
  return html`<span class="clash-text">${joinHtml(lines.map(line), "\n")}</span>`;
}

function otherChoices({ passages }: Clash, index: number): Html {
  const all = passages.map(({ text }) => text).join("");
  return html`<p class="clash-others"><label>${radio(index, "all")} Keep ${passages.length === 2 ? "both" : "all"}</label>
    <label>${radio(index, "text")} Write it anew</label><label>${radio(index, "later")} Decide later</label></p>
    <label class="field clash-rewrite"><span>New text</span>${textArea(`text${index}`, all, 5)}</label>`;
}
