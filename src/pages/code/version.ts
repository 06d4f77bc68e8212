// The check-in that a page of files is about.
import { NotFound } from "../../format/errors.ts";
import { matchesGlobList } from "../../format/glob.ts";
import { isHash, shortHash } from "../../format/hash.ts";
import { type Html, html } from "../../format/html.ts";
import { eventsOf, type TimelineEvent } from "../../repo/events.ts";
import { sizesOf } from "../../repo/file-history.ts";
import { type CheckinFile, filesOf } from "../../repo/files.ts";
import { requireCheckin } from "../../repo/names.ts";
import type { Link } from "../../skin/page.ts";
import { hashLink, timeTag } from "../parts.ts";
import { userLink } from "../timeline/labels.ts";
import type { Visit } from "../visit.ts";
import { fileUrl } from "./change-line.ts";

export interface Version extends TimelineEvent {
  /** As the visitor gave it, so that links from a branch stay on the branch. */
  readonly name: string;
}

const SUMMARY_LENGTH = 200;

export function requireVersion({ repo, sight }: Visit, name: string): Version {
  const [event] = eventsOf(repo, sight, [requireCheckin(repo, sight, name).rid]);
  return { ...(event as TimelineEvent), name };
}

/** Fossil's own links write a space in a path as a plus. */
export function findFile({ repo }: Visit, version: Version, path: string): CheckinFile | undefined {
  const files = filesOf(repo, version.rid);
  return files.get(path) ?? files.get(path.replaceAll("+", " "));
}

export function requireFile(visit: Visit, version: Version, path: string): CheckinFile {
  const file = findFile(visit, version, path);
  if (file === undefined) {
    throw new NotFound(`There is no file "${path}" in ${versionLabel(version)}.`);
  }
  return file;
}

export function requireSize({ repo, sight }: Visit, hash: string): number {
  const size = sizesOf(repo, sight, [hash]).get(hash);
  if (size === undefined) {
    throw new NotFound(`The content of artifact ${shortHash(hash)} is not in this repository.`);
  }
  return size;
}

/** Without the slashes that people type at either end. */
export function tidyPath(path = ""): string {
  return path.split("/").filter(Boolean).join("/");
}

export function versionLabel({ name }: Version): string {
  return isHash(name) ? shortHash(name) : name;
}

export function summaryOf({ comment }: TimelineEvent): string {
  return comment.slice(0, SUMMARY_LENGTH);
}

/** One line about a check-in, to head a folder or a file. */
export function versionLine({ urls }: Visit, version: TimelineEvent): Html {
  return html`<div class="version-line">${hashLink(urls, version.hash)} ${userLink(urls, version.user)} <span class="summary">${summaryOf(version)}</span> ${timeTag(version.date)}</div>`;
}

/** The folders above a path. */
export function folderTrail({ urls }: Visit, path: string, version: Version | undefined): Link[] {
  const folders = path === "" ? [] : ["", ...path.split("/", 50).slice(0, -1)];
  return folders.map((folder, depth) => ({
    label: folder || (version === undefined ? "All versions" : versionLabel(version)),
    href: urls.to("/dir", { ci: version?.name, name: folders.slice(1, depth + 1).join("/") || undefined }),
  }));
}

/** The views of one file. */
export function fileTabs({ urls, repo, visitor }: Visit, path: string, version: string, current?: string): Link[] {
  const isEditable = visitor.can("checkIn") && matchesGlobList(repo.config.text("fileedit-glob") ?? "", path);
  const query = { filename: path, checkin: version };
  return [
    { label: "File", href: fileUrl(urls, path, version), isCurrent: current === "/file" },
    { label: "History", href: urls.to("/finfo", { name: path, ci: version }), isCurrent: current === "/finfo" },
    { label: "Annotate", href: urls.to("/annotate", query), isCurrent: current === "/annotate" },
    ...(isEditable ? [{ label: "Edit", href: urls.to("/fileedit", query) }] : []),
  ];
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The name of an archive, and of the folder that it unpacks to. */
export function archiveName({ repo }: Visit, hash: string): string {
  const project = repo.config.text("short-project-name") || repo.config.projectName;
  return `${project.replace(/[^\p{L}\p{N}]+/gu, "_")}-${shortHash(hash)}`;
}

export function archiveLinks(visit: Visit, hash: string): Link[] {
  const name = archiveName(visit, hash);
  const links = [
    { label: "ZIP", href: visit.urls.to(`/zip/${hash}/${name}.zip`) },
    { label: "Tarball", href: visit.urls.to(`/tarball/${hash}/${name}.tar.gz`) },
  ];
  return visit.visitor.can("downloadArchives") ? links : [];
}
