import { isHashPrefix, shortHash } from "../../format/hash.ts";
import { type Content, type Html, html } from "../../format/html.ts";
import { eventsOf } from "../../repo/events.ts";
import { attachmentsGiving, changesGiving } from "../../repo/file-history.ts";
import { findArtifact } from "../../repo/names.ts";
import type { Page } from "../../skin/page.ts";
import { redirect } from "../../web/response.ts";
import { linkWith } from "../link-with.ts";
import { formatSize } from "../parts.ts";
import type { Reply } from "../route.ts";
import { switcher } from "../switcher.ts";
import { readableTypes } from "../timeline/kinds.ts";
import { eventList } from "../timeline/list.ts";
import type { Visit } from "../visit.ts";
import { requireBlob } from "./access.ts";
import { changeLine, rawUrl } from "./change-line.ts";
import { type Subject, showContent } from "./content.ts";
import { listFolder } from "./folder.ts";
import {
  baseName,
  fileTabs,
  findFile,
  folderTrail,
  requireSize,
  requireVersion,
  tidyPath,
  versionLine,
} from "./version.ts";

const MAX_USES = 20;

/** /file/PATH?ci=&ln=&txt&download: a file, or a folder, of one check-in. */
export function showFile(visit: Visit): Reply {
  const { params } = visit;
  const version = requireVersion(visit, params.optional("ci") ?? "tip");
  const name = tidyPath(params.optional("name", "filename", "fn"));
  const file = findFile(visit, version, name);
  if (file === undefined) {
    return listFolder(visit, name, version);
  }
  const { path, hash, permissions } = file;
  const subject = { hash, size: requireSize(visit, hash), path, version: version.name, isLink: permissions === "l" };
  const mode = { x: "executable", l: "symbolic link" }[permissions ?? ""];
  return contentPage(visit, subject, {
    title: baseName(path),
    breadcrumbs: folderTrail(visit, path, version),
    actions: fileTabs(visit, path, version.name, "/file"),
    above: versionLine(visit, version),
    note: mode && html`<span class="badge">${mode}</span>`,
  });
}

/** /artifact/HASH?ln=&txt&download: any blob, and where it is used. A name that is no hash is taken for a path. */
export function showArtifact(visit: Visit): Reply {
  const { repo, sight, params, urls, visitor } = visit;
  const name = params.text("name", "filename", "fn");
  if (params.optional("ci") !== undefined || (!isHashPrefix(name) && findArtifact(repo, sight, name) === undefined)) {
    return showFile(visit);
  }
  const { rid, hash } = requireBlob(visit, name);
  const changes = new Map(changesGiving(repo, sight, rid).map((change) => [change.checkin, change]));
  const types = readableTypes(visitor);
  const attachments = attachmentsGiving(repo, sight, hash);
  const uses = eventsOf(repo, sight, [rid, ...changes.keys(), ...attachments]).filter(({ type }) =>
    types.includes(type),
  );
  const first = uses.findLast((event) => changes.has(event.rid));
  const attachment = uses.find((event) => attachments.includes(event.rid));
  const filePath = first && changes.get(first.rid)?.path;
  const path = filePath ?? (attachment && repo.blobs.artifact(attachment.rid, "attachment").filename) ?? "";
  const list = eventList(visit, uses.slice(-MAX_USES), {
    hasGraph: false,
    detail: (event) => {
      const change = changes.get(event.rid);
      return change && html`<ul class="filelist"><li>${changeLine(urls, change, event.hash)}</li></ul>`;
    },
  });
  return contentPage(
    visit,
    { hash, size: requireSize(visit, hash), path, version: first?.hash },
    {
      title: path === "" ? `Artifact ${shortHash(hash)}` : `${baseName(path)} at ${shortHash(hash)}`,
      actions: first && filePath ? fileTabs(visit, filePath, first.hash) : [],
      above: uses.length > 0 && list,
    },
  );
}

function contentPage(
  visit: Visit,
  subject: Subject,
  page: Omit<Page, "body"> & { above: Content; note?: Content },
): Reply {
  const { urls, params } = visit;
  const { hash, size, path } = subject;
  const { above, note, ...frame } = page;
  const download = urls.to(`/raw/${hash}`, { at: baseName(path) || shortHash(hash) });
  if (params.flag("download")) {
    return redirect(download);
  }
  const shown = showContent(visit, subject);
  const forms = (): Html =>
    switcher("Form", [
      { label: "Rendered", href: linkWith(visit, { txt: false, ln: false }), isCurrent: shown.as === "rendered" },
      { label: "Source", href: linkWith(visit, { txt: true }), isCurrent: shown.as === "source" },
    ]);
  return {
    ...frame,
    body: html`${above}<section class="file-box"><header>${shown.hasTwoForms && forms()} <span class="muted">${formatSize(size)}</span> ${note}
<span class="links"><a href="${urls.to(`/artifact/${hash}`)}">Permalink</a> <a href="${rawUrl(urls, hash, path || undefined)}">Raw</a> <a href="${download}">Download</a></span></header>${shown.body}</section>`,
    scripts: shown.as === "source" ? ["lines"] : [],
    isWide: shown.as === "source",
  };
}
