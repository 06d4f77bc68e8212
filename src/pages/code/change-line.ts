import { type Html, html } from "../../format/html.ts";
import type { FileChange } from "../../repo/file-history.ts";
import type { Urls } from "../../web/urls.ts";

/** The path goes in the query, because servers reject or rewrite some characters in paths. */
export function fileUrl(urls: Urls, path: string, version: string): string {
  return urls.to("/file", { name: path, ci: version });
}

/** What happened to a file, and a link to it as it is in `version`. */
export function changeLine(urls: Urls, change: FileChange, version: string): Html {
  const { path, oldPath, after } = change;
  const href = after === undefined ? urls.to("/finfo", { name: path }) : fileUrl(urls, path, version);
  return html`${changeBadge(change)} ${oldPath !== undefined && `${oldPath} → `}<a href="${href}">${path}</a>`;
}

export function changeBadge({ oldPath, before, after }: FileChange): Html {
  if (after === undefined) {
    return html`<span class="badge error">deleted</span>`;
  }
  if (oldPath !== undefined) {
    return html`<span class="badge info">renamed</span>`;
  }
  return before === undefined
    ? html`<span class="badge success">added</span>`
    : html`<span class="badge">${before === after ? "mode changed" : "changed"}</span>`;
}

/** The path gives the content its type, and its name when it is saved. */
export function rawUrl(urls: Urls, hash: string, path: string | undefined): string {
  return urls.to(`/raw/${hash}`, { filename: path });
}
