import { BadInput } from "../../format/errors.ts";
import { PLAIN_TEXT } from "../../format/markup-type.ts";
import { contentTypeOf, knownMimetype, parseMimetype, UNKNOWN_TYPE } from "../../format/mime.ts";
import { isBinary } from "../../format/text.ts";
import { changesGiving } from "../../repo/file-history.ts";
import { disposition, type Response, respond, withHeaders } from "../../web/response.ts";
import type { Visit } from "../visit.ts";
import { requireBlob } from "./access.ts";
import { baseName, requireFile, requireSize, requireVersion, tidyPath } from "./version.ts";

/** A document from here has an origin of its own and runs no script, whatever the site's policy is. */
const SANDBOX = "sandbox; default-src 'none'; img-src 'self' data:; media-src 'self'; style-src 'unsafe-inline'";

/** /raw/HASH, or /raw?ci=&filename=; `m` gives the type, and `at` the name to save it as. */
export function sendRaw(visit: Visit): Response {
  const { repo, params } = visit;
  const { hash, path } = readTarget(visit);
  const asked = params.optional("m");
  if (asked !== undefined && parseMimetype(asked) === undefined) {
    throw new BadInput(`The parameter "m" must be a media type such as image/png, not "${asked}".`);
  }
  const bytes = repo.blobs.read(hash);
  const saveAs = params.optional("at");
  const named = parseMimetype(asked ?? "") ?? knownMimetype(path || (saveAs ?? ""), repo.config.text("mimetypes"));
  // A sandbox does not stop another page of this site from loading the reply as a script. The type does.
  const isText = named === undefined ? !isBinary(bytes) : /script|^text\/(x-|markdown)/.test(named);
  return withHeaders(respond(bytes, contentTypeOf(isText ? PLAIN_TEXT : (named ?? UNKNOWN_TYPE))), {
    "content-disposition": disposition(
      saveAs === undefined ? "inline" : "attachment",
      saveAs ?? (baseName(path) || hash),
    ),
    "content-security-policy": SANDBOX,
    "x-content-type-options": "nosniff",
  });
}

function readTarget(visit: Visit): { hash: string; path: string } {
  const { repo, sight, params } = visit;
  const version = params.optional("ci");
  if (version !== undefined || params.optional("name") === undefined) {
    const file = requireFile(
      visit,
      requireVersion(visit, version ?? "tip"),
      tidyPath(params.text("filename", "name", "fn")),
    );
    requireSize(visit, file.hash);
    return file;
  }
  const { rid, hash } = requireBlob(visit, params.text("name"));
  return { hash, path: params.optional("filename") ?? changesGiving(repo, sight, rid)[0]?.path ?? "" };
}
