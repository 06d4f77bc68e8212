// Small pieces of markup that several page families share.
import { shortHash } from "../format/hash.ts";
import { type Content, type Html, html } from "../format/html.ts";
import { formatTime } from "../format/time.ts";
import type { Urls } from "../web/urls.ts";

/** Absolute, so that a cached page does not age. */
export function timeTag(time: number): Html {
  return html`<time datetime="${new Date(time).toISOString()}">${formatTime(time).slice(0, -":00".length)}</time>`;
}

export function hashLink(urls: Urls, hash: string): Html {
  return html`<a class="hash" href="${urls.info(hash)}">${shortHash(hash)}</a>`;
}

export function notice(tone: "info" | "success" | "warning" | "error", message: Content): Html {
  return html`<div class="notice ${tone}" role="${tone === "error" ? "alert" : "status"}">${message}</div>`;
}

/** Fields whose value is undefined are left out. */
export function hiddenFields(fields: Readonly<Record<string, string | undefined>>): Html {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return html`${given.map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`)}`;
}

/** A labelled form control. */
export function field(label: string, control: Html, hint?: Content): Html {
  return html`<label class="field"><span>${label}</span>${control}${hint && html`<small>${hint}</small>`}</label>`;
}

/** The parser drops one line break after the opening tag, so one is put there to protect the text's own. */
export function textArea(name: string, text: string, rows = 12): Html {
  return html`<textarea name="${name}" rows="${rows}">\n${text}</textarea>`;
}

/** The options of a `select`, from values to labels. */
export function selectOptions(choices: Iterable<readonly [string, string]>, chosen: string | undefined): Html {
  const option = ([value, label]: readonly [string, string]): Html =>
    html`<option value="${value}"${value === chosen && html` selected`}>${label}</option>`;
  return html`${[...choices].map(option)}`;
}

/** Labelled facts about one thing. Rows without a value are left out. */
export function factTable(rows: Readonly<Record<string, Content>>): Html {
  const given = Object.entries(rows).filter(([, value]) => value || value === 0);
  const row = ([label, value]: [string, Content]): Html =>
    html`<tr><th scope="row">${label}</th><td>${value}</td></tr>`;
  return html`<table class="label-value">${given.map(row)}</table>`;
}

/** `1 file`, `2 files`. */
export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${amount} ${amount === 1 ? singular : plural}`;
}

export function formatSize(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 3);
  return power === 0 ? count(bytes, "byte") : `${(bytes / 1000 ** power).toFixed(1)} ${"kMG"[power - 1]}B`;
}
