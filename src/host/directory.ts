import { NotFound } from "../format/errors.ts";
import type { Request } from "../web/request.ts";
import { type Response, redirect } from "../web/response.ts";
import type { HostSettings } from "./settings.ts";

/** A request under `directory:` that selects no repository. */
export async function answerForDirectory(
  settings: HostSettings,
  _directory: string,
  request: Request,
): Promise<Response> {
  if (settings.notfound !== undefined) {
    const isComplete = /^([a-z][a-z0-9+.-]*:|\/)/i.test(settings.notfound);
    return redirect(isComplete ? settings.notfound : `${request.mount}/${settings.notfound}`);
  }
  throw new NotFound("There is no repository at this address.");
}
