// Finding what a path means in a tree of documents, wherever the tree is kept.
import { html } from "../../format/html.ts";
import type { Link, Page } from "../../skin/page.ts";
import { type Response, redirect } from "../../web/response.ts";
import type { Visit } from "../visit.ts";
import type { Document } from "./document.ts";

/** A check-in, a checkout, or the unversioned files. */
export interface Shelf {
  /** The path of its root in the site, such as `/doc/trunk/`. */
  readonly root: string;
  read(path: string): Document | undefined;
  /** The names in a folder, whose path is empty or ends in a slash, as do those of the folders in it. */
  list(folder: string): string[];
}

export type Found =
  | { readonly kind: "document"; readonly document: Document }
  | { readonly kind: "listing"; readonly folder: string; readonly names: readonly string[] }
  | { readonly kind: "folder without its slash"; readonly folder: string };

const INDEX_FILES = ["index.html", "index.wiki", "index.md", "readme.md", "readme.wiki"];

/** Fossil's own links write a space as a plus, so that reading is tried after the literal one. */
export function spellings(text: string): string[] {
  return [...new Set([text, text.replaceAll("+", " "), text.normalize("NFC"), text.normalize("NFD")])];
}

export function lookUp(shelf: Shelf, typed: string): Found | undefined {
  for (const path of spellings(typed)) {
    const found = path === "" || path.endsWith("/") ? lookUpFolder(shelf, path) : lookUpFile(shelf, path);
    if (found !== undefined) {
      return found;
    }
  }
  return undefined;
}

/** For a shelf that knows only the whole paths of its files. */
export function namesIn(paths: Iterable<string>, folder: string): string[] {
  const inside = [...paths].filter((path) => path.startsWith(folder)).map((path) => path.slice(folder.length));
  return [...new Set(inside.map((path) => path.slice(0, path.indexOf("/") + 1 || undefined)))];
}

export function addSlash({ urls, request }: Visit, folder: string): Response {
  return redirect(urls.to(folder) + (request.query === "" || request.path === "/doc" ? "" : `?${request.query}`));
}

export function listing({ urls }: Visit, shelf: Shelf, folder: string, names: readonly string[]): Page {
  const isFolder = (name: string): boolean => name.endsWith("/");
  const items = [...names.filter(isFolder), ...names.filter((name) => !isFolder(name))].map(
    (name) =>
      html`<li class="${isFolder(name) ? "dir" : "file"}" data-item><a href="${urls.to(shelf.root + folder + name)}">${name}</a></li>`,
  );
  return {
    title: folder.split("/").at(-2) ?? "Documents",
    body:
      items.length === 0
        ? html`<p class="empty">There are no files here.</p>`
        : html`<ul class="browser">${items}</ul>`,
  };
}

/** The folders above a path. */
export function breadcrumbs({ urls }: Visit, shelf: Shelf, path: string, rootLabel: string): Link[] {
  const folders = path.replace(/\/$/, "").split("/").slice(0, -1);
  const links = folders.map((label, index) => ({
    label,
    href: urls.to(`${shelf.root}${folders.slice(0, index + 1).join("/")}/`),
  }));
  return path === "" ? [] : [{ label: rootLabel, href: urls.to(shelf.root) }, ...links];
}

function lookUpFile(shelf: Shelf, path: string): Found | undefined {
  const document = shelf.read(path);
  if (document !== undefined) {
    return { kind: "document", document };
  }
  return shelf.list(`${path}/`).length > 0 ? { kind: "folder without its slash", folder: `${path}/` } : undefined;
}

function lookUpFolder(shelf: Shelf, folder: string): Found | undefined {
  const names = shelf.list(folder);
  for (const index of INDEX_FILES) {
    const document = shelf.read(folder + (names.findLast((name) => name.toLowerCase() === index) ?? index));
    if (document !== undefined) {
      return { kind: "document", document };
    }
  }
  return names.length > 0 || folder === "" ? { kind: "listing", folder, names } : undefined;
}
