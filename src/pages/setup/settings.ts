import { BadInput, NotFound } from "../../format/errors.ts";
import { type Html, html } from "../../format/html.ts";
import { normalizeNewlines } from "../../format/text.ts";
import type { Page } from "../../skin/page.ts";
import { orShowAgain, posted } from "../form-again.ts";
import { field, selectOptions, textArea } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { adminPage, applyChange, routePath } from "./frame.ts";
import { SETTING_FORMS, type Setting } from "./setting-forms.ts";

const MIN_ROWS = 3;
const MAX_ROWS = 20;

/** One of the forms in setting-forms.ts. Each field has its setting's name. */
export function showSettings(visit: Visit): Page {
  const { title, settings } = formOf(visit);
  const controls = settings.map((setting) =>
    control(setting, posted(visit, setting.name) ?? presentValue(visit, setting)),
  );
  const body = html`<form method="post" action="${visit.urls.to(routePath(visit))}">${controls}
<p class="button-row"><button class="primary">Save</button></p></form>`;
  return adminPage(visit, title, body);
}

/** Writes only what was sent and differs, so that an untouched setting keeps its date for syncing. */
export function saveSettings(visit: Visit): Reply {
  const { repo, urls } = visit;
  const save = (): string => {
    const changed: string[] = [];
    for (const setting of formOf(visit).settings) {
      const value = newValue(visit, setting);
      if (value === "") {
        repo.config.delete(setting.name);
      } else if (value !== undefined) {
        repo.config.set(setting.name, value);
      }
      changed.push(...(value === undefined ? [] : [setting.name]));
    }
    return changed.length === 0 ? "Nothing was changed." : `Saved ${changed.join(", ")}.`;
  };
  return orShowAgain(visit, showSettings, () => applyChange(visit, urls.to(routePath(visit)), save));
}

function formOf(visit: Visit): { title: string; settings: readonly Setting[] } {
  const form = SETTING_FORMS.get(routePath(visit));
  if (form === undefined) {
    throw new NotFound("There is no such page.");
  }
  return form;
}

function presentValue({ repo }: Visit, { name, kind, preset = "" }: Setting): string {
  return kind === "flag" ? `${Number(repo.config.flag(name, preset === "1"))}` : (repo.config.text(name) ?? preset);
}

/** Undefined if the setting is to stay as it is. */
function newValue(visit: Visit, setting: Setting): string | undefined {
  const { name, label, kind, check } = setting;
  const { params } = visit;
  const tidy = (text: string): string => normalizeNewlines(text).trim();
  const value = kind === "flag" ? `${Number(params.flag(name))}` : tidy(params.get(name) ?? "");
  if (!params.has(name) || value === tidy(presentValue(visit, setting))) {
    return undefined;
  }
  if (typeof kind === "object") {
    params.choice(name, [...kind.keys()]);
  }
  const complaint = kind === undefined && value.includes("\n") ? "must be one line" : value && check?.(value);
  if (complaint) {
    throw new BadInput(`"${label}" ${complaint}.`);
  }
  return value;
}

function control({ name, label, hint, kind }: Setting, value: string): Html {
  if (kind === "flag") {
    // A browser leaves an unticked box out. Of two fields with one name, the first counts.
    return html`<label class="setup-choice"><input type="checkbox" name="${name}" value="1"${value === "1" && html` checked`}>
<span>${label}</span>${hint && html`<small>${hint}</small>`}</label><input type="hidden" name="${name}" value="0">`;
  }
  if (kind === "lines") {
    return field(
      label,
      textArea(name, value, Math.min(Math.max(value.split("\n").length + 1, MIN_ROWS), MAX_ROWS)),
      hint,
    );
  }
  const input = kind
    ? html`<select name="${name}">${selectOptions(kind, value)}</select>`
    : html`<input name="${name}" value="${value}">`;
  return field(label, input, hint);
}
