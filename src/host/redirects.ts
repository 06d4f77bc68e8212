import { describeError, NotFound } from "../format/errors.ts";
import { isHashPrefix } from "../format/hash.ts";
import { holdsObject, withRepository } from "../repo/overview.ts";
import type { Request } from "../web/request.ts";
import { type Response, redirect } from "../web/response.ts";
import { encodePath, requestTarget } from "../web/urls.ts";
import { logError } from "./log.ts";
import type { HostSettings } from "./settings.ts";

/** `redirect:` lines: sends a hash to the site that holds it, and anything else to the `*` line's URL. */
export function answerWithRedirect(settings: HostSettings, request: Request): Response {
  const name = new URLSearchParams(request.query).get("name") ?? request.path.slice(1);
  const rules = settings.redirects ?? [];
  const holds = (path: string): boolean => {
    try {
      return withRepository(path, (repo) => holdsObject(repo, name.toLowerCase()));
    } catch (error) {
      logError(settings, request, describeError(error));
      return false;
    }
  };
  const holder = isHashPrefix(name)
    ? rules.find(({ repository }) => repository !== "*" && holds(repository))
    : undefined;
  const url = (holder ?? rules.findLast(({ repository }) => repository === "*"))?.url;
  if (url === undefined) {
    throw new NotFound(`No repository here holds "${name}".`);
  }
  if (url.includes("%s")) {
    return redirect(url.replaceAll("%s", encodePath(name.replace(/^\/+/, ""))));
  }
  const isComplete = holder !== undefined || url.includes("?") || request.path + request.query === "";
  const target = requestTarget({ ...request, path: request.path.replace(/^\/*/, "/") });
  return redirect(isComplete ? url : url.replace(/\/$/, "") + target);
}
