import { NotFound } from "../../format/errors.ts";
import { shortHash } from "../../format/hash.ts";
import { html } from "../../format/html.ts";
import { unversionedSenders } from "../../repo/documents.ts";
import type { Repository } from "../../repo/repository.ts";
import { findUnversioned, listUnversioned, readUnversioned } from "../../repo/unversioned.ts";
import type { Page } from "../../skin/page.ts";
import { json, type Response } from "../../web/response.ts";
import { count, formatSize, timeTag } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { documentReply } from "./document.ts";
import { addSlash, listing, lookUp, namesIn, type Shelf } from "./shelf.ts";

/** As `/juvlist` gives it. */
interface Entry {
  readonly name: string;
  readonly mtime: number;
  readonly hash: string;
  readonly size: number;
  readonly user: string;
}

/** /uv/PATH: an unversioned file, shown as a document is. */
export function showUnversioned(visit: Visit): Reply {
  const path = visit.params.optional("name") ?? "";
  const shelf = unversionedShelf(visit.repo);
  if (path === "" && !visit.request.path.endsWith("/")) {
    return addSlash(visit, shelf.root);
  }
  const found = lookUp(shelf, path);
  switch (found?.kind) {
    case "document":
      return documentReply(visit, { ...found.document, mimetype: visit.params.optional("mimetype") });
    case "listing":
      return path === "" ? listFiles(visit) : listing(visit, shelf, found.folder, found.names);
    case "folder without its slash":
      return addSlash(visit, shelf.root + found.folder);
    default:
      throw new NotFound(`There is no unversioned file "${path}".`);
  }
}

/** /uvlist: every unversioned file, by name, or with `byage` the newest first. */
export function listFiles({ repo, urls, params }: Visit): Page {
  const files = entries(repo);
  const isByAge = params.flag("byage");
  const rows = (isByAge ? files.toSorted((a, b) => b.mtime - a.mtime) : files).map(
    ({ name, mtime, size, user, hash }) => html`<tr data-item>
<td><a href="${urls.to(`/uv/${name}`)}">${name}</a></td><td>${timeTag(mtime * 1000)}</td><td>${formatSize(size)}</td>
<td>${user}</td><td><span class="hash" title="${hash}">${shortHash(hash)}</span></td></tr>`,
  );
  const headings = ["Name", "Changed", "Size", "User", "Hash"].map((label) => html`<th scope="col">${label}</th>`);
  const total = formatSize(files.reduce((sum, { size }) => sum + size, 0));
  const table = html`<div class="scroll"><table class="list uvlist"><thead><tr>${headings}</tr></thead>
<tbody>${rows}</tbody></table></div><p class="muted">${count(files.length, "file")}, ${total} in all.</p>`;
  return {
    title: "Unversioned files",
    body: files.length === 0 ? html`<p class="empty">There are no unversioned files.</p>` : table,
    actions: [
      { label: "By name", href: urls.to("/uvlist"), isCurrent: !isByAge },
      { label: "By age", href: urls.to("/uvlist", { byage: true }), isCurrent: isByAge },
    ],
  };
}

/** /juvlist */
export function listFilesAsJson({ repo }: Visit): Response {
  return json(entries(repo));
}

function entries(repo: Repository): Entry[] {
  const senders = unversionedSenders(repo);
  return listUnversioned(repo).flatMap(({ name, mtime, hash, size }) =>
    hash === null ? [] : { name, mtime, hash, size, user: senders.get(name) ?? "" },
  );
}

function unversionedShelf(repo: Repository): Shelf {
  return {
    root: "/uv/",
    read(path) {
      const hash = findUnversioned(repo, path)?.hash;
      return hash ? { bytes: readUnversioned(repo, path), path, etag: `"${hash}"` } : undefined;
    },
    list: (folder) =>
      namesIn(
        entries(repo).map(({ name }) => name),
        folder,
      ),
  };
}
