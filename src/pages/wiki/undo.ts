// Deleting, restoring and reverting. Each adds a version, so each can be undone in turn.
import { shortHash } from "../../format/hash.ts";
import { html } from "../../format/html.ts";
import type { Page } from "../../skin/page.ts";
import { type Response, redirect } from "../../web/response.ts";
import { deletePage, restorePage, revertPage } from "../../wiki/edits.ts";
import { homeOf } from "../../wiki/lineage.ts";
import { linksTo } from "../../wiki/links.ts";
import { parseForkName } from "../../wiki/names.ts";
import { requirePage } from "../../wiki/pages.ts";
import { requireRight } from "../../wiki/rights.ts";
import { readVersion, requireVersion } from "../../wiki/versions.ts";
import { renderDiff } from "../diff/view.ts";
import { withMessage } from "../message.ts";
import { count, notice } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { pageFrame } from "./frame.ts";
import { reportOutcome } from "./outcome.ts";
import { byline, postButton } from "./parts.ts";

/** /wikidelete?name=PAGE */
export function confirmDeletion(visit: Visit): Page {
  const { urls } = visit;
  const { name, hash } = requirePage(visit, visit.params.text("name"));
  requireRight(visit, name, "delete");
  const links = linksTo(visit, name).length;
  const linked = html`It is linked from <a href="${urls.to("/wlinks", { name })}">${count(links, "page")}</a>.`;
  return {
    ...pageFrame(visit, name),
    title: `Delete ${name}`,
    body: html`<p>The page will leave the lists and the search. Its history stays, and it can be restored.</p>
      ${links > 0 && notice("warning", linked)}
      <div class="button-row">${postButton(urls.to("/wikidelete", { name, base: hash }), "Delete", "danger")}
      <a class="button" href="${urls.wiki(name)}">Cancel</a></div>`,
  };
}

/** POST /wikidelete?name=PAGE: if the page was edited after the version `base`, it stays. */
export function remove(visit: Visit): Response {
  const { params, urls } = visit;
  const outcome = deletePage(visit, params.text("name"), params.optional("base"));
  const { name, isDeleted } = outcome.page;
  if (!isDeleted) {
    const message = "The page was edited while you were deleting it, so it stays.";
    return withMessage(redirect(urls.wiki(name), 303), visit, "warning", message);
  }
  const fork = parseForkName(name);
  return fork === undefined || outcome.status === "held"
    ? reportOutcome(visit, outcome, "Deleted.")
    : withMessage(redirect(urls.wiki(fork.page), 303), visit, "success", "The fork was discarded.");
}

/** POST /wikirestore?name=PAGE */
export function restore(visit: Visit): Response {
  return reportOutcome(visit, restorePage(visit, visit.params.text("name")), "Restored.");
}

/** /wikirevert?id=VERSION: what going back to that version would change. */
export function confirmRevert(visit: Visit): Page {
  const { repo, urls } = visit;
  const old = readVersion(repo, requireVersion(visit, visit.params.text("id")));
  const page = readVersion(repo, requirePage(visit, homeOf(visit, old)));
  requireRight(visit, page.name);
  return {
    ...pageFrame(visit, page.name),
    title: `Revert ${page.name}`,
    isWide: true,
    body: html`<p>Going back to the version by ${byline(old)} makes these changes. Later versions stay in the history.</p>
      <div class="button-row">${postButton(urls.to("/wikirevert", { id: old.hash, base: page.hash }), "Revert", "primary")}
      <a class="button" href="${urls.to("/whistory", { name: page.name })}">Cancel</a></div>
      ${renderDiff(page.text, old.text, { layout: "unified" }).body}`,
  };
}

/** POST /wikirevert?id=VERSION: edits made after the version `base` are kept. */
export function revert(visit: Visit): Response {
  const id = visit.params.text("id");
  return reportOutcome(visit, revertPage(visit, id, visit.params.optional("base")), `Reverted to ${shortHash(id)}.`);
}
