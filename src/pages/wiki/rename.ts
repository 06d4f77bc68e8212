import { html } from "../../format/html.ts";
import type { Page } from "../../skin/page.ts";
import { type Response, redirect } from "../../web/response.ts";
import { linksTo } from "../../wiki/links.ts";
import { renamePage } from "../../wiki/rename.ts";
import { requireRight } from "../../wiki/rights.ts";
import { orShowAgain } from "../form-again.ts";
import { withMessage } from "../message.ts";
import { count, field } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { pageFrame } from "./frame.ts";
import { requestedPage, tidyName } from "./lookup.ts";
import { pageLinks } from "./parts.ts";

const MAX_LISTED_PAGES = 30;

/** /wikirename?name=PAGE */
export function showRenameForm(visit: Visit): Page {
  const { params, urls } = visit;
  const { name } = requestedPage(visit);
  requireRight(visit, name);
  const linking = linksTo(visit, name);
  const rewrite = html`<p><label><input type="checkbox" name="links"${(!params.has("to") || params.flag("links")) && html` checked`}> Rewrite the links in ${count(linking.length, "page")}</label>:
    ${pageLinks(urls, linking.slice(0, MAX_LISTED_PAGES), ", ")}${linking.length > MAX_LISTED_PAGES && " and more"}</p>`;
  const hint = "History and attachments go with the page, and the old name leads to the new one.";
  return {
    ...pageFrame(visit, name),
    title: `Rename ${name}`,
    body: html`<form method="post" action="${urls.to("/wikirename", { name })}">
      ${field("New name", html`<input name="to" value="${params.get("to") ?? name}" maxlength="100" required autofocus autocomplete="off">`, hint)}
      ${linking.length > 0 && rewrite}
      <p class="button-row"><button class="primary">Rename</button><a class="button" href="${urls.wiki(name)}">Cancel</a></p></form>`,
  };
}

/** POST /wikirename?name=PAGE: `to` is the new name, and `links` also rewrites the links to the page. */
export function rename(visit: Visit): Reply {
  return orShowAgain(visit, showRenameForm, () => renameAsPosted(visit));
}

function renameAsPosted(visit: Visit): Response {
  const { params, urls } = visit;
  const from = params.text("name");
  const to = tidyName(params.get("to") ?? "");
  const { page, rewritten, skipped } = renamePage(visit, { from, to, rewriteLinks: params.flag("links") });
  const sentences = [
    `Renamed from "${from}".`,
    rewritten.length > 0 && `Links were rewritten in ${count(rewritten.length, "page")}.`,
    skipped.length > 0 && `These still link through the old name: ${skipped.join(", ")}.`,
  ];
  return withMessage(redirect(urls.wiki(page.name), 303), visit, "success", sentences.filter(Boolean).join(" "));
}
