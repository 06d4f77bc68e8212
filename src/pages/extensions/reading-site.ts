// The `Site` that a module sees is a narrow, stable face on a visit. This is the part of it that only reads, which is
// all that the built-in macros need, so that showing a page loads none of the code that writes.
import { MARKDOWN } from "../../format/markup-type.ts";
import type * as Api from "../../modules/api.d.ts";
import type { Version } from "../../repo/wiki-versions.ts";
import { followPointers } from "../../wiki/lineage.ts";
import { linksTo } from "../../wiki/links.ts";
import { isListed } from "../../wiki/names.ts";
import { findPage, isLive, pagesUnder } from "../../wiki/pages.ts";
import { readVersion } from "../../wiki/versions.ts";
import { renderText } from "../render.ts";
import type { Visit } from "../visit.ts";

export function readingSite(visit: Visit, module: string): Api.Site {
  const { repo, visitor, urls } = visit;
  return {
    user: visitor.login,
    projectName: repo.config.projectName,
    environment: { ...visit.options.environment },
    wiki: readingWiki(visit),
    can: (needs) => needs === "*" || [...needs].some((letter) => visitor.letters.includes(letter)),
    url: (path, query) => urls.to(path.replace(/^\/*/, "/"), query),
    staticUrl: (file) => urls.to(`/module/${module}/${file}`),
    render: (text, mimetype = MARKDOWN) => renderText(visit, { text, mimetype, place: "module" }).body,
    log: (message) => visit.log(`module ${module}: ${message}`),
  };
}

export function summaryOf({ name, hash, user, date }: Version): Api.PageSummary {
  return { name, version: hash, user, date: new Date(date) };
}

function readingWiki(visit: Visit): Api.Wiki {
  const mayRead = visit.visitor.can("readWiki");
  return {
    read(name) {
      const named = mayRead ? findPage(visit, name) : undefined;
      const page = named && followPointers(visit, named);
      if (page === undefined || !isLive(page)) {
        return undefined;
      }
      const { text, mimetype } = readVersion(visit.repo, page);
      return { ...summaryOf(page), text, mimetype };
    },
    list: (prefix = "") =>
      (mayRead ? pagesUnder(visit, prefix) : []).filter(({ name }) => isListed(name)).map(summaryOf),
    backlinks: (name) => (mayRead ? linksTo(visit, name) : []),
    save() {
      throw new TypeError("the wiki can be saved only while answering a POST");
    },
  };
}
