import { readFileSync } from "node:fs";
import { NotFound } from "../../format/errors.ts";
import { contentTypeOf, mimetypeOf } from "../../format/mime.ts";
import { securityHeaders } from "../../skin/policy.ts";
import { fileTag, isServable, statOf } from "../../web/files.ts";
import { type Response, respond, withHeaders } from "../../web/response.ts";
import type { Visit } from "../visit.ts";

/** /module/NAME/FILE: a file of that module's `static` folder. */
export function sendModuleFile({ request, options, modules, repo }: Visit): Response {
  const [name, ...rest] = request.path.split("/").slice(2);
  const path = `${options.modules}/${name}/static/${rest.join("/")}`;
  const isKnown = modules?.added.some(({ module }) => module === name) && rest.every(isServable);
  const file = isKnown ? statOf(path) : undefined;
  if (!file?.isFile()) {
    throw new NotFound("No module has such a file.");
  }
  const response = respond(readFileSync(path), contentTypeOf(mimetypeOf(path)));
  return withHeaders(response, { ...securityHeaders(repo), etag: fileTag(file) });
}
