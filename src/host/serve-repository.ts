import { Repository } from "../repo/repository.ts";
import type { Request } from "../web/request.ts";
import type { Response } from "../web/response.ts";
import { logError } from "./log.ts";
import type { HostSettings } from "./settings.ts";

/** Answers a request whose mount point is one repository. */
export async function serveRepository(settings: HostSettings, path: string, request: Request): Promise<Response> {
  const { dispatch } = await import("../pages/dispatch.ts");
  const repo = Repository.open(path, { cache: settings.cache });
  const log = (message: string): void => logError(settings, request, message);
  return dispatch({ repo, options: settings.site, log, guard: (work) => work() }, request);
}
