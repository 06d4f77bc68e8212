// /wikiajax/*, which Fossil's own editor uses and some scripts have come to use too.
import { Denied } from "../../format/errors.ts";
import { FOSSIL_WIKI } from "../../format/markup-type.ts";
import type { Version } from "../../repo/wiki-versions.ts";
import { HTML_TYPE, json, type Response, respond } from "../../web/response.ts";
import { Change } from "../../wiki/change.ts";
import { startingPoint } from "../../wiki/edits.ts";
import { followPointers } from "../../wiki/lineage.ts";
import { byFoldedName, describedKind } from "../../wiki/names.ts";
import { findPage, isLive, listPages, requirePage } from "../../wiki/pages.ts";
import { saveWithin } from "../../wiki/save.ts";
import { readVersion } from "../../wiki/versions.ts";
import { postedMarkup, postedText } from "../editor/posted.ts";
import { renderText } from "../render.ts";
import type { Visit } from "../visit.ts";

/** `verbose` gives objects for names, and `includeContent` adds their text. */
export function list(visit: Visit): Response {
  const { params } = visit;
  const item = (page: Version): unknown =>
    params.flag("verbose") ? describe(visit, page, params.flag("includeContent")) : page.name;
  return json(listPages(visit, { all: true }).sort(byFoldedName).map(item));
}

export function fetchPage(visit: Visit): Response {
  return json(describe(visit, followPointers(visit, requirePage(visit, visit.params.text("page")))));
}

/** `page`, `content`, `mimetype`, and `isnew` to create. `base` names the version that the text was made from. */
export function save(visit: Visit): Response {
  const { params } = visit;
  const name = params.text("page");
  const { page } = Change.run(visit, (change) => {
    const found = findPage(visit, name);
    if (params.flag("isnew") ? isLive(found) : found === undefined) {
      throw new Denied(found ? `The page "${name}" already exists.` : `To create "${name}", add isnew=1.`);
    }
    const newest = found && !params.flag("isnew") ? startingPoint(visit, followPointers(visit, found)) : undefined;
    const mimetype = postedMarkup(visit, newest ? readVersion(visit.repo, newest).mimetype : FOSSIL_WIKI);
    const base = params.optional("base") ?? newest?.hash;
    return saveWithin(change, { name: newest?.name ?? name, text: postedText(visit), mimetype, base });
  });
  return json(describe(visit, page));
}

export function preview(visit: Visit): Response {
  const source = { text: postedText(visit), mimetype: postedMarkup(visit, FOSSIL_WIKI), place: "wiki" } as const;
  return respond(String(renderText(visit, source).body), HTML_TYPE);
}

function describe({ repo }: Visit, version: Version, withContent = true): object {
  const { name, hash, mimetype, parents, text, isDeleted } = readVersion(repo, version);
  return {
    name,
    type: describedKind(name) ?? "normal",
    version: hash,
    mimetype,
    parent: parents[0] ?? null,
    isEmpty: isDeleted || undefined,
    content: withContent ? text : undefined,
  };
}
