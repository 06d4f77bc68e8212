import { NotFound } from "../../format/errors.ts";
import { type Html, html } from "../../format/html.ts";
import { chooseSkin, visitorsWish, wishCookie } from "../../skin/choice.ts";
import { BUILT_IN_SKINS, CUSTOM, isSkinName } from "../../skin/names.ts";
import type { Page } from "../../skin/page.ts";
import { storedSkin } from "../../skin/skin.ts";
import { type Response, redirect, withCookies } from "../../web/response.ts";
import { requestTarget } from "../../web/urls.ts";
import { notice } from "../parts.ts";
import type { Visit } from "../visit.ts";

/** The names that can be chosen for a repository, and what each is like. */
export function skinChoices({ repo }: Visit): [string, string][] {
  const own: [string, string][] = storedSkin(repo) ? [[CUSTOM, "The skin that is stored in this repository."]] : [];
  return [...BUILT_IN_SKINS, ...own];
}

/** Says so if the host has chosen the skin, which no other choice can then change. */
export function fixedSkinNotice({ options: { skin = "" } }: Visit): Html | false {
  const isFixed = skin.includes("/") || isSkinName(skin);
  return isFixed && notice("info", "The host has chosen the skin for this address, so a choice here does not show.");
}

/** /skins: lets a visitor choose a skin for this browser. */
export function showSkins(visit: Visit): Page {
  const { urls, request } = visit;
  const current = chooseSkin(visit).name;
  const row = ([name, description]: [string, string]): Html => html`<tr data-item>
<td><a href="${urls.to("/skins", { skin: name })}">${name}</a></td>
<td>${description} ${name === current && html`<span class="badge info">In use</span>`}</td></tr>`;
  const body = html`${fixedSkinNotice(visit)}<p>Choose how this site looks. This browser remembers the choice.</p>
<table class="list"><thead><tr><th>Skin</th><th>Look</th></tr></thead><tbody>${skinChoices(visit).map(row)}</tbody></table>
${visitorsWish(request) !== "" && html`<p><a class="button" href="${urls.to("/skins", { skin: "" })}">Use the site's own choice</a></p>`}`;
  return { title: "Skins", body };
}

/** /draftN/PAGE: goes to PAGE, and shows the site in that draft from then on. */
export function enterDraft({ repo, request }: Visit): Response {
  const [, draft = "", ...rest] = request.path.split("/");
  if (storedSkin(repo, draft) === undefined) {
    throw new NotFound("There is no such draft of the skin.");
  }
  const target = requestTarget({ ...request, path: `/${rest.filter(Boolean).join("/")}` });
  return withCookies(redirect(request.mount + target), wishCookie(request, draft));
}
