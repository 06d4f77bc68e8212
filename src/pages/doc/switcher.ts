import { isLegalPath } from "../../format/file-path.ts";
import { isHashPrefix, shortHash } from "../../format/hash.ts";
import { type Html, html } from "../../format/html.ts";
import { recentNames } from "../../repo/documents.ts";
import { findCheckin } from "../../repo/names.ts";
import { field, hashLink, timeTag } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { CHECKOUT, LATEST, type Version } from "./versions.ts";

const BRANCHES_OFFERED = 8;
const TAGS_OFFERED = 12;

/** A menu that leads to the same path in other versions. */
export function versionSwitcher(visit: Visit, version: Version, path: string): Html {
  const { repo, sight, urls, options } = visit;
  const checkin = version.checkinOf(path);
  const { mainBranch } = repo.config;
  const main = findCheckin(repo, sight, mainBranch) === undefined ? [] : [mainBranch];
  const branches = new Set([...main, ...recentNames(repo, sight, "branch", BRANCHES_OFFERED)]);

  // The other version is read only when it is chosen, and may turn out not to have this path.
  const here = version.shelf.root + path;
  const item = (label: string, href: string, isCurrent = false): Html =>
    html`<li><a href="${href}"${isCurrent && html` aria-current="page"`}>${label}</a></li>`;
  const link = (label: string, name: string): Html =>
    name === version.name ? item(label, urls.to(here), true) : item(label, urls.to(here, { version: name }));
  const named = (name: string): Html => link(name, addressOf(visit, name));
  const group = (label: string, links: readonly Html[]): Html | false =>
    links.length > 0 && html`<strong>${label}</strong><ul>${links}</ul>`;
  const others = [
    link("Newest check-in", "tip"),
    ...(options.checkout === undefined ? [] : [link("Working copy", CHECKOUT)]),
    ...(checkin === undefined ? [] : [item("Permanent link", urls.to(`/doc/${checkin.hash}/${path}`))]),
  ];

  const shown = version.name.length > 16 && isHashPrefix(version.name) ? shortHash(version.name) : version.name;
  return html`<div class="doc-version">
<details><summary>Version: <b>${shown}</b></summary><div class="doc-versions">
${group("Branches", [...branches].map(named))}
${group("Tags", recentNames(repo, sight, "tag", TAGS_OFFERED).map(named))}
${group("Other", others)}
<form action="${urls.to(here)}">${field("Branch, tag, hash or date", html`<input name="version" required>`)}<button>Go</button></form>
</div></details>
<span class="muted">${checkin === undefined ? "Files as they are on disk" : html`${hashLink(urls, checkin.hash)} · ${timeTag(checkin.date)}`}</span>
</div>`;
}

/** What stands for a branch or tag in a path, where its bare name could mean something else or be rewritten. */
function addressOf({ repo, sight }: Visit, name: string): string {
  if (!isLegalPath(name)) {
    return findCheckin(repo, sight, `tag:${name}`)?.hash ?? name;
  }
  return ["tip", CHECKOUT, LATEST].includes(name) || isHashPrefix(name) || /^\d{4}-|:/.test(name)
    ? `tag:${name}`
    : name;
}
