// One version of a page, and its difference from another.
import { shortHash } from "../../format/hash.ts";
import { type Content, type Html, html, joinHtml } from "../../format/html.ts";
import type { Version } from "../../repo/wiki-versions.ts";
import type { Page } from "../../skin/page.ts";
import { homeOf } from "../../wiki/lineage.ts";
import { findPage } from "../../wiki/pages.ts";
import { mayChange } from "../../wiki/rights.ts";
import { type FullVersion, parentVersions, readVersion, requireVersion } from "../../wiki/versions.ts";
import { diffStat, renderDiff } from "../diff/view.ts";
import { MARKUP_NAMES } from "../editor/editor.ts";
import { linkWith } from "../link-with.ts";
import { moderationNotice } from "../moderation/buttons.ts";
import { factTable, notice, timeTag } from "../parts.ts";
import { switcher } from "../switcher.ts";
import type { Visit } from "../visit.ts";
import { pageFrame } from "./frame.ts";
import { requestedPage } from "./lookup.ts";
import { byline, pageLink } from "./parts.ts";
import { renderPage } from "./text.ts";

/** /winfo/HASH: what is known of a version, its text, and its source. */
export function showVersion(visit: Visit): Page {
  const { repo, urls } = visit;
  const version = readVersion(repo, requireVersion(visit, visit.params.text("name")));
  const name = homeOf(visit, version);
  const parents = parentVersions(visit, version).map(
    (parent) =>
      html`${versionLink(visit, parent)} (<a href="${urls.to("/wdiff", { pid: parent.hash, id: version.hash })}">changes</a>)`,
  );
  const facts = factTable({
    Page: html`${pageLink(urls, name)}${name !== version.name && `, then named ${version.name}`}`,
    Saved: html`${timeTag(version.date)} by ${version.user}`,
    Comment: version.comment,
    [parents.length > 1 ? "Merges" : "Follows"]: parents.length > 0 && joinHtml(parents, " and "),
    Markup: MARKUP_NAMES.get(version.mimetype),
    Hash: html`<span class="hash">${version.hash}</span>`,
  });
  const text = html`<div class="card">${renderPage(visit, version).body}</div>
    <details><summary>Source</summary><pre class="wiki-source">\n${version.text}</pre></details>`;
  return {
    ...pageFrame(visit, name, "/whistory"),
    base: `/winfo?name=${version.hash}`,
    title: `Version ${shortHash(version.hash)} of ${name}`,
    body: html`${moderationNotice(visit, version)}${facts}${standing(visit, version, name)}
      ${version.isDeleted ? notice("info", "This version deletes the page.") : text}`,
  };
}

/** What can be done with a version that is not the current one. */
function standing(visit: Visit, { hash, visibility, movedTo, isDeleted }: Version, name: string): Content {
  const { urls } = visit;
  const current = findPage(visit, name);
  if (current === undefined || current.hash === hash) {
    return undefined;
  }
  const mayRevert = visibility === "public" && movedTo === undefined && !isDeleted && mayChange(visit, name);
  return html`<p class="button-row">
    <a class="button" href="${urls.to("/wdiff", { pid: hash, id: current.hash })}">Compare with the current page</a>
    ${mayRevert && html`<a class="button" href="${urls.to("/wikirevert", { id: hash })}">Revert to this</a>`}</p>`;
}

/**
 * /wdiff?id=VERSION&pid=VERSION: the changes from `pid`, or from the first parent, to `id`, or to the page `name`.
 * `diff` is 1 for one column and 2 for two.
 */
export function showChanges(visit: Visit): Page {
  const { repo, params, urls } = visit;
  const id = params.has("name") ? params.optional("id") : params.text("id");
  const after = readVersion(repo, id === undefined ? requestedPage(visit) : requireVersion(visit, id));
  const pid = params.optional("pid");
  const earlier = pid === undefined ? parentVersions(visit, after)[0] : requireVersion(visit, pid);
  const before = earlier && readVersion(repo, earlier);
  const isSplit = params.choice("diff", ["1", "2"]) === "2";
  const diff = renderDiff(before?.text ?? "", after.text, { layout: isSplit ? "split" : "unified" });
  const name = homeOf(visit, after);
  const layouts = switcher("Layout", [
    { label: "Unified", href: linkWith(visit, { diff: undefined }), isCurrent: !isSplit },
    { label: "Side by side", href: linkWith(visit, { diff: 2 }), isCurrent: isSplit },
  ]);
  const mayRevert = before?.visibility === "public" && !before.isDeleted && mayChange(visit, homeOf(visit, before));
  const facts = factTable({
    From: before ? describe(visit, before) : "Nothing",
    To: describe(visit, after),
    Markup: before && before.mimetype !== after.mimetype && `Changed to ${MARKUP_NAMES.get(after.mimetype)}`,
  });
  return {
    ...pageFrame(visit, name, "/whistory"),
    title: `Changes to ${name}`,
    isWide: isSplit,
    body: html`${moderationNotice(visit, after)}${facts}<p class="button-row wiki-toolbar"><span>${diffStat(diff)}</span>
      ${before && html`<a class="button" href="${urls.to("/wdiff", { id: before.hash, diff: isSplit && 2 })}">Earlier change</a>`}
      ${layouts}
      ${mayRevert && html`<a class="button" href="${urls.to("/wikirevert", { id: before.hash })}">Revert to ${shortHash(before.hash)}</a>`}</p>${diff.body}`,
  };
}

function versionLink({ urls }: Visit, { hash }: Version): Html {
  return html`<a class="hash" href="${urls.to(`/winfo/${hash}`)}">${shortHash(hash)}</a>`;
}

function describe(visit: Visit, version: FullVersion): Html {
  return html`${versionLink(visit, version)} ${byline(version)} <span class="muted">${version.comment}</span>`;
}
