import { NotFound } from "../../format/errors.ts";
import { type Content, type Html, html } from "../../format/html.ts";
import { MAX_MARKUP_DEPTH, MAX_PAGE_BYTES } from "../../format/limits.ts";
import { PLAIN_TEXT } from "../../format/markup-type.ts";
import { suffixOf } from "../../format/mime.ts";
import { sortNames } from "../../format/name-order.ts";
import { decodeText, isBinary } from "../../format/text.ts";
import { allPaths, sizesOf } from "../../repo/file-history.ts";
import { filesOf } from "../../repo/files.ts";
import type { Page } from "../../skin/page.ts";
import { formatSize } from "../parts.ts";
import { readRegexpMatcher } from "../patterns.ts";
import { renderText } from "../render.ts";
import type { Visit } from "../visit.ts";
import { fileUrl } from "./change-line.ts";
import { markupTypeOf } from "./content.ts";
import {
  archiveLinks,
  baseName,
  folderTrail,
  requireVersion,
  tidyPath,
  type Version,
  versionLabel,
  versionLine,
} from "./version.ts";

/** A folder of one check-in or, without a version, of all check-ins together. */
interface Folder {
  readonly path: string;
  /** The path and its slash, or empty at the top. */
  readonly prefix: string;
  readonly version: Version | undefined;
  /** Every file below it, relative to it. */
  readonly files: readonly string[];
}

/** A file maps to undefined. */
type Tree = Map<string, Tree | undefined>;

/** /dir?ci=&name=&re=&noreadme */
export function showFolder(visit: Visit): Page {
  return visit.params.choice("type", ["flat", "tree"]) === "tree"
    ? showTree(visit)
    : flatPage(visit, readFolder(visit));
}

/** /tree?ci=&name=&re=&expand&nofiles */
export function showTree(visit: Visit): Page {
  const folder = readFolder(visit);
  if (visit.params.choice("type", ["flat", "tree"]) === "flat") {
    return flatPage(visit, folder);
  }
  const top: Tree = new Map();
  for (const file of sortNames(folder.files)) {
    const folders = file.split("/", MAX_MARKUP_DEPTH).slice(0, -1);
    const parent = folders.reduce((tree, name) => tree.get(name) ?? (tree.set(name, new Map()).get(name) as Tree), top);
    const name = file.split("/").slice(folders.length).join("/");
    if (!parent.has(name) && !visit.params.flag("nofiles")) {
      parent.set(name, undefined);
    }
  }
  return folderPage(
    visit,
    folder,
    "/tree",
    html`<div class="file-tree">${branches(visit, folder, top, folder.prefix)}</div>`,
  );
}

/** For /file, which lists a folder if that is what the name means. */
export function listFolder(visit: Visit, path: string, version: Version): Page {
  return flatPage(visit, openFolder(visit, path, version));
}

function readFolder(visit: Visit): Folder {
  const name = visit.params.optional("ci");
  return openFolder(
    visit,
    tidyPath(visit.params.get("name")),
    name === undefined ? undefined : requireVersion(visit, name),
  );
}

function openFolder({ repo, sight, params }: Visit, path: string, version: Version | undefined): Folder {
  const prefix = path === "" ? "" : `${path}/`;
  const all = version === undefined ? allPaths(repo, sight) : [...filesOf(repo, version.rid).keys()];
  const below = all.filter((file) => file.startsWith(prefix));
  if (below.length === 0 && path !== "") {
    throw new NotFound(`There is no file or folder "${path}" in ${version ? versionLabel(version) : "any check-in"}.`);
  }
  const files = below.filter(readRegexpMatcher(params, "re") ?? Boolean).map((file) => file.slice(prefix.length));
  return { path, prefix, version, files };
}

function flatPage(visit: Visit, folder: Folder): Page {
  const { repo, sight, urls } = visit;
  const { prefix, version, files } = folder;
  const folders = sortNames(
    new Set(files.filter((file) => file.includes("/")).map((file) => file.slice(0, file.indexOf("/")))),
  );
  const names = sortNames(files.filter((file) => !file.includes("/")));
  const contents = version && filesOf(repo, version.rid);
  const hashes = names.map((name) => contents?.get(prefix + name)?.hash ?? "");
  const sizes = sizesOf(repo, sight, hashes);
  const folderItem = (name: string): Html =>
    html`<li class="dir" data-item><a href="${urls.to("/dir", { ci: version?.name, name: prefix + name })}">${name}</a></li>`;
  const items = [
    ...folders.map(folderItem),
    ...names.map((name, index) => fileItem(visit, folder, prefix + name, sizes.get(hashes[index] ?? ""))),
  ];
  const list = html`<div class="files"><ul class="browser">${items}</ul></div>`;
  return folderPage(visit, folder, "/dir", list, version && readme(visit, version, prefix, names, sizes));
}

function branches(visit: Visit, folder: Folder, tree: Tree, prefix: string): Html {
  const isOpen = visit.params.flag("expand") || visit.params.has("re") || tree.size === 1;
  const items = [...tree].map(([name, below]) =>
    below === undefined
      ? fileItem(visit, folder, prefix + name)
      : html`<li class="dir"><details${isOpen && html` open`}><summary>${name}</summary>${branches(visit, folder, below, `${prefix}${name}/`)}</details></li>`,
  );
  return html`<ul class="browser">${items}</ul>`;
}

function fileItem({ urls }: Visit, { version }: Folder, path: string, size?: number): Html {
  const href = version === undefined ? urls.to("/finfo", { name: path }) : fileUrl(urls, path, version.name);
  const suffix = suffixOf(path);
  return html`<li class="file${/^\w+$/.test(suffix) && ` file-${suffix}`}" data-item><a href="${href}">${baseName(path)}</a>${size !== undefined && html`<span class="muted">${formatSize(size)}</span>`}</li>`;
}

function readme(
  visit: Visit,
  version: Version,
  prefix: string,
  names: readonly string[],
  sizes: ReadonlyMap<string, number>,
): Content {
  const { repo, urls, params } = visit;
  const paths = names.filter((name) => /^readme(\.|$)/i.test(name)).map((name) => prefix + name);
  const path = paths.find((candidate) => markupTypeOf(visit, candidate)) ?? paths[0];
  const hash = path && filesOf(repo, version.rid).get(path)?.hash;
  if (!path || !hash || params.flag("noreadme") || (sizes.get(hash) ?? Number.POSITIVE_INFINITY) > MAX_PAGE_BYTES) {
    return undefined;
  }
  const bytes = repo.blobs.read(hash);
  if (isBinary(bytes)) {
    return undefined;
  }
  const mimetype = markupTypeOf(visit, path) ?? PLAIN_TEXT;
  const { body } = renderText(visit, {
    text: decodeText(bytes),
    mimetype,
    place: "file",
    file: { version: version.name, path },
  });
  return html`<section class="file-box readme"><header><a href="${fileUrl(urls, path, version.name)}">${baseName(path)}</a></header><div class="rendered">${body}</div></section>`;
}

function folderPage(visit: Visit, folder: Folder, view: "/dir" | "/tree", list: Html, below?: Content): Page {
  const { urls } = visit;
  const { path, version, files } = folder;
  const query = { ci: version?.name, name: path || undefined };
  const head =
    version === undefined
      ? html`<div class="version-line">Every file that any check-in has had. <a href="${urls.to("/dir", { ci: "tip" })}">See the latest check-in</a></div>`
      : versionLine(visit, version);
  const changed = path === "" ? { y: "ci" } : { chng: `"${path.replace(/[*?[]/g, "[$&]").replaceAll('"', "?")}/*"` };
  return {
    title: path === "" ? `Files${version ? ` in ${versionLabel(version)}` : ""}` : baseName(path),
    body:
      files.length === 0
        ? html`<p class="empty">There are no files here.</p>`
        : html`<section class="file-box"><header>${head}</header>${list}</section>${below}`,
    breadcrumbs: folderTrail(visit, path, version),
    actions: [
      { label: "List", href: urls.to("/dir", query), isCurrent: view === "/dir" },
      { label: "Tree", href: urls.to("/tree", query), isCurrent: view === "/tree" },
      { label: "History", href: urls.to("/timeline", changed) },
      ...(version === undefined
        ? []
        : [{ label: "All versions", href: urls.to(view, { name: query.name }) }, ...archiveLinks(visit, version.hash)]),
    ],
  };
}
