import { NotFound } from "../../format/errors.ts";
import { shortHash } from "../../format/hash.ts";
import { html } from "../../format/html.ts";
import { formatTime } from "../../format/time.ts";
import { requireCheckin } from "../../repo/names.ts";
import type { Link, Page } from "../../skin/page.ts";
import { type Response, redirect, withHeaders } from "../../web/response.ts";
import { mayEditFile } from "../fileedit/rights.ts";
import { finish } from "../finish.ts";
import { withMessage } from "../message.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { documentReply } from "./document.ts";
import { addSlash, breadcrumbs, type Found, listing, lookUp, spellings } from "./shelf.ts";
import { versionSwitcher } from "./switcher.ts";
import { CHECKOUT, findVersion, type Version } from "./versions.ts";

/** The most slashes that the name of a branch or tag is taken to have. */
const MAX_NAME_SEGMENTS = 16;
/** Each folder above a missing file is looked for in turn, and a visitor can name any number. */
const MAX_FOLDER_LENGTH = 500;

interface Address {
  readonly version: Version;
  readonly path: string;
  readonly found: Found | undefined;
}

/** /doc/VERSION/PATH: a checked-in file. `mimetype` overrides its type; `version` redirects to another version. */
export function showDocument(visit: Visit): Reply {
  const address = resolve(visit, visit.params.optional("name") ?? "tip");
  const reply = replyTo(visit, address);
  const isOnDisk = address.version.name === CHECKOUT && visit.options.checkout !== undefined;
  return isOnDisk ? withHeaders(finish(reply, visit), { "cache-control": "no-store" }) : reply;
}

/** A version's name may have slashes, so each division is tried, and the first that finds something wins. */
function resolve(visit: Visit, target: string): Address {
  const segments = target.split("/");
  let missing: Address | undefined;
  for (let count = 1; count <= Math.min(segments.length, MAX_NAME_SEGMENTS); count++) {
    for (const name of spellings(segments.slice(0, count).join("/"))) {
      const version = findVersion(visit, name);
      if (version !== undefined) {
        const path = segments.slice(count).join("/");
        const found: Found | undefined =
          count === segments.length ? { kind: "folder without its slash", folder: "" } : lookUp(version.shelf, path);
        // What is missing from a working copy may be there at the next request, so it is never looked for elsewhere.
        if (found !== undefined || name === CHECKOUT) {
          return { version, path, found };
        }
        missing = { version, path, found };
      }
    }
  }
  if (missing === undefined) {
    // This explains an ambiguous hash too.
    requireCheckin(visit.repo, visit.sight, segments[0] ?? "");
    throw new NotFound("There is no such document.");
  }
  return missing;
}

function replyTo(visit: Visit, { version, path, found }: Address): Reply {
  const { params } = visit;
  const { shelf } = version;
  const wanted = params.optional("version")?.trim();
  if (wanted) {
    return switchVersion(visit, wanted, path);
  }
  if (found?.kind === "folder without its slash") {
    return addSlash(visit, shelf.root + found.folder);
  }
  const file = found?.kind === "document" ? found.document.path : undefined;
  const reply =
    found === undefined
      ? missingPage(visit, version, path)
      : found.kind === "listing"
        ? listing(visit, shelf, found.folder, found.names)
        : documentReply(visit, { ...found.document, mimetype: params.optional("mimetype") });
  if (!("title" in reply)) {
    return reply;
  }
  const checkin = version.checkinOf(file ?? path);
  return {
    ...reply,
    body: html`${versionSwitcher(visit, version, path)}\n${reply.body}`,
    actions: [...(file && checkin ? fileActions(visit, version, file, checkin.hash) : []), ...(reply.actions ?? [])],
    breadcrumbs: found && breadcrumbs(visit, shelf, path, version.name.slice(0, 24)),
    variables: {
      doc_name: file ?? path,
      ...(checkin && { doc_version: `[${shortHash(checkin.hash)}]`, doc_date: formatTime(checkin.date) }),
    },
  };
}

/** To the same path in another version or, if that lacks it, to the nearest folder above. */
function switchVersion(visit: Visit, name: string, path: string): Response {
  const shelf = findVersion(visit, name)?.shelf;
  let nearest = path;
  while (shelf !== undefined && nearest !== "" && lookUp(shelf, nearest) === undefined) {
    nearest = nearest.slice(0, nearest.slice(0, -1).lastIndexOf("/") + 1).slice(0, MAX_FOLDER_LENGTH);
  }
  const response = redirect(visit.urls.to(`/doc/${name}/${nearest}`));
  return nearest === path ? response : withMessage(response, visit, "info", `This version has no "${path}".`);
}

function fileActions(visit: Visit, version: Version, path: string, checkin: string): Link[] {
  const { urls } = visit;
  const edit = { label: "Edit", href: urls.to("/fileedit", { filename: path, checkin }) };
  return [
    { label: "Read", href: urls.to(version.shelf.root + path), isCurrent: true },
    ...(mayEditFile(visit, path) ? [edit] : []),
    { label: "Source", href: urls.to("/file", { name: path, ci: checkin, txt: true }) },
    { label: "History", href: urls.to("/finfo", { name: path }) },
  ];
}

/** The version's own 404.md, or else a page of ours. */
function missingPage(visit: Visit, { name, shelf }: Version, path: string): Page {
  visit.log(`There is no document ${JSON.stringify(path)} in ${JSON.stringify(name)}.`);
  const own = shelf.read("404.md");
  const reply = own && documentReply(visit, own);
  if (reply !== undefined && "title" in reply) {
    return { ...reply, title: reply.title === own?.path ? "Not found" : reply.title, status: 404 };
  }
  const body = html`<p>There is no file <code>${path}</code> in this version. Choose another, or start from
<a href="${visit.urls.to(shelf.root)}">the top</a>.</p>`;
  return { title: "Not found", body, status: 404 };
}
