// What the editor's script asks of the server.
import { json, type Response } from "../../web/response.ts";
import { followPointers } from "../../wiki/lineage.ts";
import { findPage, listPages } from "../../wiki/pages.ts";
import type { Visit } from "../visit.ts";
import { newsReply } from "./news.ts";
import { postedText } from "./posted.ts";
import { previewOf } from "./preview.ts";

/** POST /editor/preview?place=&page=&version=&path=: `content`, rendered as it will be once saved. */
export function sendPreview(visit: Visit): Response {
  const { params } = visit;
  const path = params.optional("path");
  const body = previewOf(visit, {
    text: postedText(visit),
    mimetype: params.optional("mimetype"),
    place: params.choice("place", ["wiki", "forum", "ticket", "file", "doc"]) ?? "wiki",
    page: params.optional("page"),
    file: path === undefined ? undefined : { path, version: params.text("version") },
  });
  return json({ html: body.toString() });
}

/** /editor/pages: the names to complete a link from. */
export function sendPageNames(visit: Visit): Response {
  return json(listPages(visit).map((page) => page.name));
}

/** /editor/news?name=PAGE&base=HASH: the version that readers see now, if it is another. A new page has no base. */
export function sendNews(visit: Visit): Response {
  const { params, urls } = visit;
  const pid = params.optional("base");
  const found = findPage(visit, params.text("name"));
  const { hash, user } = (found && followPointers(visit, found)) ?? {};
  return newsReply(
    hash === undefined || hash === pid ? undefined : { hash, user, href: urls.to("/wdiff", { id: hash, pid }) },
  );
}
