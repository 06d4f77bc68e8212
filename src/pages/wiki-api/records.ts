// The JSON API that docs/api.md describes.
import { BadInput, NotFound } from "../../format/errors.ts";
import { digest, shortHash } from "../../format/hash.ts";
import type { Version } from "../../repo/wiki-versions.ts";
import { contentType } from "../../web/request.ts";
import { json, type Response, withHeaders } from "../../web/response.ts";
import { Change, type Outcome } from "../../wiki/change.ts";
import { followPointers, hasBeenNamed, homeOf, recidOf } from "../../wiki/lineage.ts";
import { countClashes } from "../../wiki/merge/clashes.ts";
import { listPages, requirePage } from "../../wiki/pages.ts";
import { renameWithin } from "../../wiki/rename.ts";
import { type Save, saveWithin } from "../../wiki/save.ts";
import { findVersion, parseMarkupType, readVersion, requireVersion } from "../../wiki/versions.ts";
import type { Visit } from "../visit.ts";
import { readObject, textField } from "./body.ts";

interface PageRecord {
  readonly recid: string;
  readonly title: string;
  readonly text: string;
  readonly mimetype: string;
  readonly _csid: string;
  readonly user: string;
  readonly date: string;
  readonly conflicts: number;
}

const SUFFIX = ".json";

/** /wiki/pages.json */
export function listRecords(visit: Visit): Response {
  return tagged(json(listPages(visit).map((page) => ({ ...recordOf(visit, page), text: undefined }))));
}

/** /wiki/page/TITLE.json?version=HASH, and the same under /wiki/pages. A former title finds the page too. */
export function getRecord(visit: Visit): Response {
  const { params, request } = visit;
  const title = request.path.endsWith(SUFFIX) ? params.text("name").slice(0, -SUFFIX.length) : params.text("title");
  const page = followPointers(visit, requirePage(visit, title));
  const wanted = params.optional("version");
  const version = wanted === undefined ? page : requireVersion(visit, wanted);
  if (version !== page && homeOf(visit, version) !== page.name) {
    throw new NotFound(`The page "${page.name}" has no version ${shortHash(version.hash)}.`);
  }
  if (wanted === undefined && page.isDeleted) {
    throw new NotFound(`The page "${page.name}" has been deleted.`);
  }
  return tagged(json({ ...recordOf(visit, version), title: page.name }));
}

/** POST /wiki/page with `{title, text, _csid?, recid?, mimetype?, comment?}` */
export function postRecord(visit: Visit): Response {
  if (contentType(visit.request) !== "application/json") {
    return json({ error: "The body must be sent as application/json." }, 415);
  }
  const fields = readObject(visit.request);
  const [title, text, base, recid, mimetype, comment] = ["title", "text", "_csid", "recid", "mimetype", "comment"].map(
    (name) => textField(fields, name),
  );
  if (title === undefined || text === undefined) {
    throw new BadInput(`The field "${title === undefined ? "title" : "text"}" is missing.`);
  }
  const outcome = Change.run(visit, (change): Outcome => {
    const target = recid ? retitle(change, recid, title, base) : { name: title, base };
    return saveWithin(change, { ...target, text, mimetype: parseMarkupType(mimetype), comment });
  });
  const held = outcome.page.visibility === "held" || undefined;
  return json({ ...recordOf(visit, outcome.page), merged: outcome.status === "merged", held });
}

/** A title that was the page's when the caller read it is not a new one: someone else has renamed the page since. */
function retitle(
  change: Change,
  recid: string,
  title: string,
  baseHash: string | undefined,
): Pick<Save, "name" | "base"> {
  const { editor } = change;
  const first = findVersion(editor, recid);
  if (first === undefined) {
    throw new NotFound(`There is no page with the recid "${recid}".`);
  }
  const name = homeOf(editor, first);
  const base = baseHash ? findVersion(editor, baseHash) : undefined;
  if (name.normalize() === title.normalize() || (base !== undefined && hasBeenNamed(editor, base, title))) {
    return { name, base: baseHash };
  }
  const { hash, parents } = renameWithin(change, name, title);
  // If only the rename lies between, there is nothing to merge with.
  return { name: title, base: parents[0] === base?.hash ? hash : baseHash };
}

function recordOf(visit: Visit, version: Version): PageRecord {
  const { name, text, mimetype, hash, user, date } = readVersion(visit.repo, version);
  return {
    recid: recidOf(visit, version),
    title: name,
    text,
    mimetype,
    _csid: hash,
    user,
    date: new Date(date).toISOString(),
    conflicts: countClashes(text),
  };
}

function tagged(response: Response): Response {
  return withHeaders(response, { etag: `"${digest("sha1", response.body as string)}"` });
}
