// Edits go to one of Fossil's drafts, and reach visitors only when they are published.
import { BadInput, NotFound } from "../../format/errors.ts";
import { type Html, html } from "../../format/html.ts";
import { normalizeNewlines } from "../../format/text.ts";
import { chooseSkin } from "../../skin/choice.ts";
import { findFaults } from "../../skin/faults.ts";
import { CUSTOM, isDraftName } from "../../skin/names.ts";
import type { Page } from "../../skin/page.ts";
import { PARTS, type PartName, type Skin, settingOf, storedSkin } from "../../skin/skin.ts";
import { type Response, redirect } from "../../web/response.ts";
import { fixedSkinNotice, skinChoices } from "../assets/skins.ts";
import { withMessage } from "../message.ts";
import { field, hiddenFields, notice, selectOptions, textArea } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { adminPage, applyChange } from "./frame.ts";

const LABELS: Readonly<Record<PartName, string>> = {
  css: "Style sheet",
  header: "Header",
  footer: "Footer",
  details: "Details",
  js: "Script, for styleScript",
};
const ROWS = 22;
const MAX_FAULTS_SHOWN = 10;

/** /setup_skinedit?sk=N&from=SKIN: draft N, or else the site's skin. `from` starts afresh from another. */
export function showEditor(visit: Visit): Page {
  const { repo, params, urls } = visit;
  const draft = storedSkin(repo, draftName(visit));
  const from = params.choice(
    "from",
    skinChoices(visit).map(([name]) => name),
  );
  const skin = (from === undefined ? draft : undefined) ?? chooseSkin({ ...visit, options: {} }, from ?? "");
  const body = html`${fixedSkinNotice(visit)}${skin === draft && faultList(findFaults(skin, visit))}
<div class="setup-skin"><div>${startForm(visit, skin)}${partsForm(visit, skin, draft !== undefined)}</div>
${preview(visit, skin)}</div>`;
  const page = adminPage(visit, "Skin editor", body, { label: "Skin", href: urls.to("/setup_skin") });
  return { ...page, isWide: true, ignoresSkin: true };
}

/** Takes a field for each part. `publish` makes the draft the site's skin, if it has no fault; `discard` drops it. */
export function saveSkin(visit: Visit): Response {
  const { repo, params, urls } = visit;
  const name = draftName(visit);
  const editor = urls.to("/setup_skinedit", { sk: params.optional("sk") });
  if (params.has("discard")) {
    return applyChange(visit, editor, () => {
      dropDraft(visit, name);
      return "Discarded the draft.";
    });
  }
  const draft = saveDraft(visit, name);
  if (!params.has("publish")) {
    return redirect(editor);
  }
  if (findFaults(draft, visit).length > 0) {
    return withMessage(
      redirect(editor),
      visit,
      "warning",
      "The draft is saved, but it has faults and is not published.",
    );
  }
  return applyChange(visit, editor, () => {
    for (const part of PARTS) {
      repo.config.set(settingOf(CUSTOM, part), draft.part(part));
    }
    repo.config.delete("default-skin");
    dropDraft(visit, name);
    return "Published the skin.";
  });
}

function draftName({ params }: Visit): string {
  const name = `draft${params.optional("sk") ?? 1}`;
  if (!isDraftName(name)) {
    throw new BadInput('The parameter "sk" must be the number of a draft, from 1 to 9.');
  }
  return name;
}

function saveDraft({ repo, params }: Visit, name: string): Skin {
  repo.transaction(() => {
    for (const part of PARTS.filter((candidate) => params.has(candidate))) {
      repo.config.set(settingOf(name, part), normalizeNewlines(params.get(part) ?? ""));
    }
  });
  const draft = storedSkin(repo, name);
  if (draft === undefined) {
    throw new NotFound("There is no draft, and no part of one was sent.");
  }
  return draft;
}

function dropDraft({ repo }: Visit, name: string): void {
  for (const part of PARTS) {
    repo.config.delete(settingOf(name, part));
  }
}

function faultList(faults: readonly string[]): Html | false {
  const items = faults.slice(0, MAX_FAULTS_SHOWN).map((fault) => html`<li>${fault}</li>`);
  return faults.length > 0 && notice("error", html`<p>The draft has faults:</p><ul>${items}</ul>`);
}

function startForm(visit: Visit, skin: Skin): Html {
  const names = skinChoices(visit).map(([name]) => [name, name] as const);
  return html`<form class="filters" action="${visit.urls.to("/setup_skinedit")}">
${hiddenFields({ sk: visit.params.optional("sk") })}
${field("Start again from", html`<select name="from">${selectOptions(names, skin.name)}</select>`)}<button>Load</button></form>`;
}

function partsForm({ repo, params, urls }: Visit, skin: Skin, hasDraft: boolean): Html {
  const box = (part: PartName): Html => html`<details name="part"${part === "css" && html` open`}>
<summary>${LABELS[part]}</summary>
<label><span class="visually-hidden">${LABELS[part]}</span>${textArea(part, skin.part(part), ROWS)}</label></details>`;
  return html`<form method="post" action="${urls.to("/setup_skinedit")}" spellcheck="false">
${hiddenFields({ sk: params.optional("sk") })}${PARTS.map(box)}
<p class="button-row"><button class="primary">Save the draft and preview</button>
<button name="publish">${storedSkin(repo) === undefined ? "Publish" : "Publish over the stored skin"}</button>
${hasDraft && html`<button class="danger" name="discard">Discard the draft</button>`}</p></form>`;
}

/** The sandbox keeps a draft's scripts away from the editor. */
function preview({ urls }: Visit, { name }: Skin): Html {
  const source = urls.to("/setup_skinpreview", { skin: name, once: true });
  return html`<div><iframe title="Preview" sandbox="allow-scripts" src="${source}"></iframe>
${isDraftName(name) && html`<p><a href="${urls.to(`/${name}/sitemap`)}">Browse the site in this draft</a></p>`}</div>`;
}
