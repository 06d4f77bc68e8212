import { type Html, html } from "../../format/html.ts";
import { chooseSkin } from "../../skin/choice.ts";
import { CUSTOM } from "../../skin/names.ts";
import type { Page } from "../../skin/page.ts";
import type { Response } from "../../web/response.ts";
import { fixedSkinNotice, skinChoices } from "../assets/skins.ts";
import { field, notice } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { adminPage, applyChange } from "./frame.ts";

/** /setup_skin: the skin that visitors get unless they choose another. */
export function showSkinChoice(visit: Visit): Page {
  const { urls } = visit;
  const current = chooseSkin({ ...visit, options: {} }, "").name;
  const choice = ([name, description]: [string, string]): Html => html`<label class="setup-choice">
<input type="radio" name="skin" value="${name}"${name === current && html` checked`}><span>${name}</span>
<small>${description} <a href="${urls.to("/setup_skinpreview", { skin: name, once: true })}">Preview</a></small></label>`;
  const body = html`${fixedSkinNotice(visit)}<form method="post" action="${urls.to("/setup_skin")}">
${skinChoices(visit).map(choice)}
<p class="button-row"><button class="primary">Use this skin</button>
<a class="button" href="${urls.to("/setup_skinedit")}">Edit a skin of your own</a></p></form>`;
  return { ...adminPage(visit, "Skin", body), ignoresSkin: true };
}

/** Choosing a built-in skin leaves the stored one in place, to come back to. */
export function saveSkinChoice(visit: Visit): Response {
  const { repo, params, urls } = visit;
  const names = skinChoices(visit).map(([name]) => name);
  const name = params.choice("skin", names) ?? params.text("skin");
  return applyChange(visit, urls.to("/setup_skin"), () => {
    if (name === CUSTOM) {
      repo.config.delete("default-skin");
    } else {
      repo.config.set("default-skin", name);
    }
    return `The site now uses the skin "${name}".`;
  });
}

/** /setup_skinpreview?skin=NAME&once: a page with a little of everything. */
export function showSample(visit: Visit): Page {
  const href = visit.urls.to("/setup_skin");
  const body = html`<div class="markdown"><p>This is running text, with <strong>emphasis</strong>, some <code>code</code> and
<a href="${href}">a link back to the skins</a>. It is long enough to show how wide a line is, and how one follows another.</p>
<h2>A heading</h2><ul><li>The first item of a list</li><li>The second</li></ul>
<pre><code>repository: /srv/fossil/project.fossil</code></pre></div>
${notice("success", "A message looks like this.")}
<table class="list"><thead><tr><th>Page</th><th>State</th></tr></thead>
<tbody><tr><td>Getting started</td><td><span class="badge info">New</span></td></tr></tbody></table>
${field("A field", html`<input value="Some text">`)}
<p class="button-row"><button class="primary">Primary</button> <button>Plain</button></p>`;
  const actions = [
    { label: "Sample", href: visit.urls.to("/setup_skinpreview"), isCurrent: true },
    { label: "Skins", href },
  ];
  return { ...adminPage(visit, "A sample page", body), actions };
}
