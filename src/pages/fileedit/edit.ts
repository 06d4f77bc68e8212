import { html } from "../../format/html.ts";
import { FOSSIL_WIKI, MARKDOWN, PLAIN_TEXT } from "../../format/markup-type.ts";
import { mimetypeOf } from "../../format/mime.ts";
import { branchOf, successorsOf } from "../../repo/branch-tip.ts";
import { filesOf } from "../../repo/files.ts";
import { type CheckinRef, requireCheckin } from "../../repo/names.ts";
import type { Page } from "../../skin/page.ts";
import type { Response } from "../../web/response.ts";
import { redirectSaved } from "../editor/drafts.ts";
import { editor, editorButtons } from "../editor/editor.ts";
import { newsReply } from "../editor/news.ts";
import { postedText, wantsPreview } from "../editor/posted.ts";
import { withMessage } from "../message.ts";
import { count, field, hashLink, hiddenFields, notice } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { type CheckedIn, checkInEdit, readEditable } from "./check-in.ts";
import { editableGlobs, mayEditFile } from "./rights.ts";

/** /fileedit?filename=PATH&checkin=VERSION, by default on the main branch. Without a file, those that can be edited. */
export function showEditor(visit: Visit): Page {
  const { repo, params, urls } = visit;
  const checkin = startOf(visit);
  const path = params.optional("filename", "fn", "name");
  if (path === undefined) {
    return listEditable(visit, checkin);
  }
  const { text } = readEditable(visit, checkin, path);
  const branch = branchOf(repo, checkin);
  const source = { text, mimetype: markupOf(path), place: "doc", file: { version: checkin.hash, path } } as const;
  const watch = urls.to("/editor/news/file", { filename: path });
  const comment = html`<input name="comment" value="${wantsPreview(visit) && params.get("comment")}"
    placeholder="${defaultComment(path)}" autocomplete="off">`;
  return {
    title: `Edit ${path}`,
    breadcrumbs: [{ label: "Editable files", href: urls.to("/fileedit", { checkin: branch }) }],
    isWide: true,
    scripts: ["editor"],
    body: html`<p class="muted">From check-in ${hashLink(urls, checkin.hash)}. Saving makes a check-in on
      <strong>${branch}</strong>, merged with any later change to the file.</p>
      <form method="post" action="${urls.to("/fileedit")}">${hiddenFields({ filename: path, base: checkin.hash })}
      ${editor(visit, { key: `file/${branch}/${path}`, source, isMarkupFixed: true, label: path, watch })}
      ${field("Check-in comment", comment)}
      ${editorButtons("Check in", urls.to("/file", { name: path, ci: checkin.hash }))}</form>`,
  };
}

/** POST /fileedit: `filename`, `content`, `comment`, and `base`, the check-in that the text was taken from. */
export function save(visit: Visit): Reply {
  if (wantsPreview(visit)) {
    return showEditor(visit);
  }
  const { repo, sight, params, urls } = visit;
  const path = params.text("filename");
  const base = requireCheckin(repo, sight, params.text("base", "checkin"));
  const comment = params.get("comment")?.trim() || defaultComment(path);
  const outcome = checkInEdit(visit, { path, base, comment, text: postedText(visit) });
  const { hash } = outcome.checkin;
  const hasClashes = outcome.newClashes > 0;
  const next = hasClashes
    ? urls.to("/fileedit", { filename: path, checkin: hash })
    : urls.to("/file", { name: path, ci: hash });
  return withMessage(redirectSaved(visit, next), visit, hasClashes ? "warning" : "success", messageOf(outcome));
}

/** /editor/news/file?filename=PATH&base=HASH: the latest change to the file on the branch since that check-in. */
export function sendNews(visit: Visit): Response {
  const { repo, params, urls } = visit;
  const base = startOf(visit);
  const latest = successorsOf(repo, base, params.text("filename")).find(
    ({ rid, changesFile }) => changesFile && rid !== base.rid,
  );
  return newsReply(
    latest && { hash: latest.hash, user: latest.user, href: urls.to("/vdiff", { from: base.hash, to: latest.hash }) },
  );
}

function startOf({ repo, sight, params }: Visit): CheckinRef {
  return requireCheckin(repo, sight, params.optional("base", "checkin", "ci") ?? repo.config.mainBranch);
}

function listEditable(visit: Visit, checkin: CheckinRef): Page {
  const { repo, urls, params } = visit;
  const title = "Editable files";
  if (editableGlobs(visit) === "") {
    const how = html`No file can be edited here until the setting <code>fileedit-glob</code> names some, such as <code>*.md</code>.
      ${visit.visitor.can("setUp") && html`<a href="${urls.to("/setup_wiki")}">Choose the files</a>.`}`;
    return { title, body: notice("info", how) };
  }
  const version = params.optional("checkin", "ci");
  const items = [...filesOf(repo, checkin.rid).keys()]
    .filter((path) => mayEditFile(visit, path))
    .map(
      (path) =>
        html`<li data-item><a href="${urls.to("/fileedit", { filename: path, checkin: version })}">${path}</a></li>`,
    );
  return {
    title,
    body: html`<p class="muted">${count(items.length, "file")} on <strong>${branchOf(repo, checkin)}</strong>, as of
      check-in ${hashLink(urls, checkin.hash)}.</p>${items.length > 0 && html`<ul>${items}</ul>`}`,
  };
}

function markupOf(path: string): string {
  return [MARKDOWN, FOSSIL_WIKI].find((type) => type === mimetypeOf(path)) ?? PLAIN_TEXT;
}

function defaultComment(path: string): string {
  return `Edit ${path}`;
}

function messageOf({ isNew, mergedWith, newClashes }: CheckedIn): string {
  if (!isNew) {
    return "The file already has this text, so nothing was checked in.";
  }
  const merged = mergedWith.length > 0 ? `, merged with changes by ${mergedWith.join(", ")}` : "";
  const clashes = newClashes > 0 ? ` It needs a look: search the text for "(( Clash".` : "";
  return `Checked in${merged}.${clashes}`;
}
