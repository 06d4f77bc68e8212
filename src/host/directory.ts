import { Visitor } from "../auth/visitor.ts";
import { NotFound } from "../format/errors.ts";
import { answerAsset } from "../pages/assets/files.ts";
import type { Request } from "../web/request.ts";
import { type Response, redirect } from "../web/response.ts";
import { showRepolist } from "./repolist.ts";
import type { HostSettings } from "./settings.ts";
import { staticFile } from "./static-files.ts";

/** A request under `directory:` that selects no repository. */
export function answerForDirectory(settings: HostSettings, directory: string, request: Request): Response {
  const response = staticFile(settings, directory, request) ?? listOrItsAsset(settings, directory, request);
  if (response !== undefined) {
    return response;
  }
  if (settings.notfound === undefined) {
    throw new NotFound("There is no repository at this address.");
  }
  const isComplete = /^([a-z][a-z0-9+.-]*:|\/)/i.test(settings.notfound);
  return redirect(isComplete ? settings.notfound : `${request.mount}/${settings.notfound}`);
}

function listOrItsAsset(settings: HostSettings, directory: string, request: Request): Response | undefined {
  if (!settings.repolist) {
    return undefined;
  }
  return request.path === "" || request.path === "/"
    ? { ...showRepolist(settings, directory, request), validUntil: Number.POSITIVE_INFINITY }
    : answerAsset({ request, visitor: new Visitor(undefined, ""), options: settings.site });
}
