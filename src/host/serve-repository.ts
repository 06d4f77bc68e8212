import { dispatch } from "../pages/dispatch.ts";
import { isRead } from "../web/encode.ts";
import type { Request } from "../web/request.ts";
import { isWhole, type Response } from "../web/response.ts";
import { closeReader, streamOf } from "../web/stream.ts";
import { logError } from "./log.ts";
import { borrowRepository } from "./repository-pool.ts";
import type { HostSettings } from "./settings.ts";
import { TimeLimit, type Watchdog } from "./time-limit.ts";

/** Answers a request whose mount point is one repository, which stays open until the whole body has been made. */
export async function serveRepository(
  settings: HostSettings,
  path: string,
  request: Request,
  watchdog?: Watchdog,
): Promise<Response> {
  const { repo, release, abandon } = borrowRepository(path, settings.cache);
  const limit = new TimeLimit(settings.site.timeout ?? 0, abandon, watchdog);
  const log = (message: string): void => logError(settings, request, message);
  const guard = <T>(work: () => T): T => limit.guard(work, isRead(request));
  const site = { repo, options: settings.site, log, guard };
  const response = await limit
    .spend(() => dispatch(site, request))
    .catch((error: unknown) => {
      release();
      throw error;
    });
  const { body } = response;
  if (isWhole(body)) {
    release();
    return response;
  }
  const reader = body[Symbol.asyncIterator]();
  const read = async (): Promise<Uint8Array | undefined> => {
    const { done, value } = await limit.spend(() => limit.wait(() => reader.next()));
    return done ? undefined : value;
  };
  const close = (): void => {
    closeReader(body, reader);
    release();
  };
  return { ...response, body: streamOf(read, close) };
}
