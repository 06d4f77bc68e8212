import { type Content, html } from "../../format/html.ts";
import { decodeText, isBinary } from "../../format/text.ts";
import { type Attachment, attachmentHistory } from "../../repo/attachments.ts";
import type { Page } from "../../skin/page.ts";
import { moderationNotice } from "../moderation/buttons.ts";
import { factTable, formatSize, hashLink, timeTag } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { postButton } from "../wiki/parts.ts";
import { attachmentTable } from "./list.ts";
import { isImage } from "./send.ts";
import { may, requireAttachment, targetLink, targetQuery } from "./target.ts";

const MAX_SHOWN_BYTES = 100_000;

/** /ainfo/HASH: one attachment, a look at its file, and the other versions of that file. */
export function showAttachment(visit: Visit): Page {
  const { urls } = visit;
  const attachment = requireAttachment(visit, visit.params.text("name"), "read");
  const { rid, hash, target, filename, source, size } = attachment;
  const history = attachmentHistory(visit, target, filename);
  const link = targetLink(urls, target);
  const mayDelete = source !== undefined && history[0]?.rid === rid && may(visit, "delete", target.kind);
  const facts = factTable({
    "Attached to": html`<a href="${link.href}">${link.label}</a>`,
    [source === undefined ? "Deleted" : "Added"]: html`${timeTag(attachment.date)} by ${attachment.user}`,
    Description: attachment.comment,
    Size: size >= 0 && formatSize(size),
    Artifact: hashLink(urls, hash),
  });
  const links = html`<a class="button primary" href="${urls.to("/attachdownload", { attachid: rid })}">Download</a>
    <a class="button" href="${urls.to("/attachview", { attachid: rid })}">Open</a>`;
  const others = history.filter((other) => other.rid !== rid);
  return {
    title: filename,
    breadcrumbs: [link, { label: "Attachments", href: urls.to("/attachlist", targetQuery(target)) }],
    body: html`${moderationNotice(visit, attachment)}${facts}
      <div class="button-row">${size >= 0 && links}
        ${mayDelete && postButton(urls.to("/attachdelete", { name: hash }), "Delete", "danger")}</div>
      ${glimpse(visit, attachment)}
      ${others.length > 0 && html`<h2 class="section">Other versions</h2>${attachmentTable(visit, others)}`}`,
  };
}

function glimpse({ repo, urls }: Visit, { rid, filename, source, size }: Attachment): Content {
  if (source === undefined || size < 0) {
    return undefined;
  }
  if (isImage(filename)) {
    return html`<p><img src="${urls.to("/attachimage", { attachid: rid })}" alt="${filename}"></p>`;
  }
  const bytes = size <= MAX_SHOWN_BYTES && repo.blobs.read(source);
  return bytes && !isBinary(bytes) && html`<pre class="wiki-source">\n${decodeText(bytes)}</pre>`;
}
