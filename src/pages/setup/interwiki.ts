import { BadInput } from "../../format/errors.ts";
import { type Html, html } from "../../format/html.ts";
import type { Page } from "../../skin/page.ts";
import { orShowAgain, posted } from "../form-again.ts";
import { field } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { adminPage, applyChange } from "./frame.ts";

const PREFIX = "interwiki:";
const KEYS = ["base", "wiki", "hash"] as const;

type Target = Partial<Record<(typeof KEYS)[number], string>>;

/** /intermap?tag=CODE: the codes that links can start with, and a form to add one or change that one. */
export function showInterwiki(visit: Visit): Page {
  const { repo, urls } = visit;
  const codes = [...repo.config.withPrefix(PREFIX)];
  const row = ([tag, json]: [string, string]): Html => {
    const target = parseTarget(json);
    return html`<tr data-item><td><a href="${urls.to("/intermap", { tag })}">${tag}</a></td>
${KEYS.map((key) => html`<td class="hash">${target[key]}</td>`)}</tr>`;
  };
  const table = html`<table class="list">
<thead><tr><th>Code</th><th>Site</th><th>Pages</th><th>Hashes</th></tr></thead><tbody>${codes.map(row)}</tbody></table>`;
  const body = html`<p>With the code <code>wp</code>, the link <code>[Shale](wp:Shale)</code> leads to that page on another site.</p>
${codes.length > 0 && table}${targetForm(visit)}`;
  return adminPage(visit, "Interwiki", body);
}

/** The fields are `tag`, `base`, `wiki` and `hash`; or `tag` and `delete`. */
export function saveInterwiki(visit: Visit): Reply {
  const { repo, params, urls } = visit;
  const save = (): string => {
    const tag = params.text("tag").trim().toLowerCase();
    if (params.has("delete")) {
      repo.config.delete(PREFIX + params.text("tag"));
      return `Removed the code "${tag}".`;
    }
    const target: Target = Object.fromEntries(KEYS.map((key) => [key, params.get(key)?.trim() ?? ""]));
    if (!/^[a-z0-9]+$/.test(tag) || tag === "wiki") {
      throw new BadInput('A code is made of letters and digits, and cannot be "wiki".');
    }
    if (!/^https?:\/\/\S+$/i.test(target.base ?? "")) {
      throw new BadInput("The site must be a URL that starts with https:// or http://.");
    }
    repo.config.set(PREFIX + tag, JSON.stringify(target));
    return `Saved the code "${tag}".`;
  };
  return orShowAgain(visit, showInterwiki, () => applyChange(visit, urls.to("/intermap"), save));
}

function targetForm(visit: Visit): Html {
  const { repo, params, urls } = visit;
  const tag = params.get("tag") ?? "";
  const json = repo.config.text(PREFIX + tag);
  const input = (key: keyof Target): Html =>
    html`<input name="${key}" value="${posted(visit, key) ?? parseTarget(json)[key]}">`;
  return html`<h2 class="section">${json === undefined ? "Add a code" : `Change "${tag}"`}</h2>
<form method="post" action="${urls.to("/intermap")}">
${field("Code", html`<input name="tag" value="${tag}" required autocapitalize="none">`)}
${field("Site", input("base"), "Such as https://en.wikipedia.org. A link such as wp:/path needs nothing more.")}
${field("Path to its pages", input("wiki"), "Put before a page's name, such as /wiki/ or /wiki?name=.")}
${field("Path to its hashes", input("hash"), "Put before a hash, such as /info/.")}
<p class="button-row"><button class="primary">Save</button>
${json !== undefined && html`<button class="danger" name="delete">Remove</button>`}</p></form>`;
}

/** A row that is not the JSON it should be shows as empty, so that it can be mended. */
function parseTarget(json = ""): Target {
  try {
    const stored = JSON.parse(json) as Record<string, unknown>;
    return Object.fromEntries(KEYS.map((key) => [key, String(stored[key] ?? "")]));
  } catch {
    return {};
  }
}
