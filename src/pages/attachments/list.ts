import { type Html, html } from "../../format/html.ts";
import { type Attachment, currentAttachments, recentAttachments, type Target } from "../../repo/attachments.ts";
import { isHeld } from "../../repo/moderation.ts";
import type { Page } from "../../skin/page.ts";
import { HELD_BADGE } from "../moderation/buttons.ts";
import { field, formatSize, timeTag } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { pageFrame } from "../wiki/frame.ts";
import { findTarget, KINDS, may, requireTarget, targetLink, targetQuery } from "./target.ts";

const RECENT_ROWS = 100;

/** /attachlist?page=|tkt=|technote=: a target's files. Without one, the latest changes to any, from row `skip`. */
export function showAttachments(visit: Visit): Page {
  const target = findTarget(visit, "read");
  return target === undefined ? showRecent(visit) : showTarget(visit, target);
}

/** /attachadd?page=|tkt=|technote= */
export function showUploadForm(visit: Visit): Page {
  return showTarget(visit, requireTarget(visit, "add"));
}

/** For the foot of a ticket or a technote. Empty if there are no files and the visitor cannot add one. */
export function attachmentSection(visit: Visit, target: Target): Html {
  const attachments = currentAttachments(visit, target);
  const mayAdd = may(visit, "add", target.kind);
  const add = visit.urls.to("/attachadd", targetQuery(target));
  return html`${(attachments.length > 0 || mayAdd) && html`<h2 class="section">Attachments</h2>`}
    ${attachments.length > 0 && attachmentTable(visit, attachments)}
    ${mayAdd && html`<p><a class="button" href="${add}">Attach a file</a></p>`}`;
}

export function attachmentTable(visit: Visit, attachments: readonly Attachment[], { withTargets = false } = {}): Html {
  const { repo, urls } = visit;
  const row = ({ rid, hash, filename, source, size, comment, user, date, target }: Attachment): Html => {
    const { label, href } = targetLink(urls, target);
    return html`<tr data-item><td><a href="${urls.to(`/ainfo/${hash}`)}">${filename}</a>
      ${source === undefined && html`<span class="badge">deleted</span>`}
      ${isHeld(repo, rid) && HELD_BADGE}
      ${comment && html`<div class="muted">${comment}</div>`}</td>
      ${withTargets && html`<td><a href="${href}">${label}</a></td>`}
      <td>${size >= 0 && html`<a href="${urls.to("/attachdownload", { attachid: rid })}" title="Download">${formatSize(size)}</a>`}</td>
      <td>${user}</td><td>${timeTag(date)}</td></tr>`;
  };
  return html`<div class="scroll"><table class="list attachments">
    <thead><tr><th>File</th>${withTargets && html`<th>Attached to</th>`}<th>Download</th><th>By</th><th>Date</th></tr></thead>
    <tbody>${attachments.map(row)}</tbody></table></div>`;
}

function showTarget(visit: Visit, target: Target): Page {
  const attachments = currentAttachments(visit, target);
  const link = targetLink(visit.urls, target);
  return {
    ...(target.kind === "page" ? pageFrame(visit, target.id, "/attachlist") : { breadcrumbs: [link] }),
    title: `Attachments of ${link.label}`,
    body: html`${attachments.length > 0 ? attachmentTable(visit, attachments) : html`<p class="empty">Nothing is attached.</p>`}
      ${may(visit, "add", target.kind) && uploadForm(visit, target)}`,
  };
}

function uploadForm({ urls }: Visit, target: Target): Html {
  return html`<h2 class="section">Attach a file</h2>
    <form method="post" action="${urls.to("/attachadd", targetQuery(target))}" enctype="multipart/form-data">
    ${field("File", html`<input type="file" name="f" required>`, "It replaces a file of the same name, which stays in the history.")}
    ${field("Description (optional)", html`<input name="comment">`)}
    <p class="button-row"><button class="primary">Attach</button></p></form>`;
}

function showRecent(visit: Visit): Page {
  const skip = visit.params.integer("skip") ?? 0;
  const kinds = KINDS.filter((kind) => may(visit, "read", kind));
  const attachments = recentAttachments(visit, kinds, RECENT_ROWS + 1, skip);
  const older = visit.urls.to("/attachlist", { skip: skip + RECENT_ROWS });
  const table = attachmentTable(visit, attachments.slice(0, RECENT_ROWS), { withTargets: true });
  return {
    title: "All attachments",
    body: html`${attachments.length > 0 ? table : html`<p class="empty">Nothing is attached to anything.</p>`}
      ${attachments.length > RECENT_ROWS && html`<p class="pager"><a href="${older}">Older</a></p>`}`,
  };
}
