import { type Content, html } from "../../format/html.ts";
import { PLAIN_TEXT } from "../../format/markup-type.ts";
import { knownMimetype } from "../../format/mime.ts";
import { decodeText } from "../../format/text.ts";
import { filesOf } from "../../repo/files.ts";
import { findCheckin } from "../../repo/names.ts";
import type { Page } from "../../skin/page.ts";
import { redirect } from "../../web/response.ts";
import { followPointers } from "../../wiki/lineage.ts";
import { findPage, listPages } from "../../wiki/pages.ts";
import { mayChange } from "../../wiki/rights.ts";
import { type Rendered, renderText } from "../render.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { pageTree } from "./tree.ts";
import { present } from "./view.ts";

const OWN_PATHS = /^(home|index)?\/?([?#]|$)/;
const RECENT_PAGES = 12;

/** The files that may greet a visitor, best first. */
const GREETINGS = [/^index\.(md|wiki)$/i, /^readme(\.(md|markdown|wiki|txt))?$/i, /^(docs?|www)\/index\.(md|wiki)$/i];

/** /, /home and /index: the `index-page` setting, the wiki page named after the project, or else a greeting. */
export function showHome(visit: Visit): Reply {
  const { repo, urls, visitor } = visit;
  const index = (repo.config.text("index-page") ?? "").trim().replace(/^[/\\]+/, "");
  if (!OWN_PATHS.test(index)) {
    return redirect(`${urls.mount}/${index.replace(/[^!-~]/gu, encodeURIComponent)}`);
  }
  visitor.require("readWiki", "readFiles");
  const page = visitor.can("readWiki") ? findPage(visit, repo.config.projectName) : undefined;
  const home = page && followPointers(visit, page);
  return home === undefined || home.isDeleted ? greet(visit) : present(visit, home);
}

function greet(visit: Visit): Page {
  const { repo, urls, visitor } = visit;
  const name = repo.config.projectName;
  const description = repo.config.text("project-description");
  const readme = visitor.can("readFiles") ? renderReadme(visit) : undefined;
  const pages = visitor.can("readWiki") && recentPages(visit);
  const create = html`<a class="button" href="${urls.to("/wikiedit", { name })}">Write a home page</a>`;
  return {
    title: readme?.title ?? name,
    body: html`${readme?.body ?? (description && html`<p>${description}</p>`)}${pages}
      ${!readme && !pages && html`<p class="empty">This project has no home page yet.</p>`}
      ${visitor.can("readWiki") && mayChange(visit, name) && html`<p class="button-row">${create}</p>`}`,
  };
}

function renderReadme(visit: Visit): Rendered | undefined {
  const { repo, sight } = visit;
  const version = repo.config.mainBranch;
  const checkin = findCheckin(repo, sight, version);
  const files = checkin === undefined ? [] : [...filesOf(repo, checkin.rid).values()];
  const [file] = GREETINGS.flatMap((name) =>
    files.filter(({ path, permissions }) => name.test(path) && permissions !== "l"),
  );
  if (file === undefined || (repo.blobs.find(file.hash)?.size ?? -1) < 0) {
    return undefined;
  }
  const { path, hash } = file;
  const text = decodeText(repo.blobs.read(hash));
  return renderText(visit, {
    text,
    mimetype: knownMimetype(path) ?? PLAIN_TEXT,
    place: "doc",
    file: { version, path },
  });
}

function recentPages(visit: Visit): Content {
  const pages = listPages(visit).sort((a, b) => b.date - a.date);
  const all = html`<p><a href="${visit.urls.to("/wcontent")}">All ${pages.length} pages</a></p>`;
  return (
    pages.length > 0 &&
    html`<h2 class="section">In the wiki</h2>${pageTree(visit.urls, pages.slice(0, RECENT_PAGES))}
      ${pages.length > RECENT_PAGES && all}`
  );
}
