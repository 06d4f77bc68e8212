import { readFileSync } from "node:fs";
import { describeError, errorCode } from "../format/errors.ts";
import { decodeText } from "../format/text.ts";
import { repositoryStamp } from "../repo/stamps.ts";
import { deliver } from "../web/deliver.ts";
import { failurePage } from "../web/failure-page.ts";
import type { Request } from "../web/request.ts";
import type { Response } from "../web/response.ts";
import { failureOf } from "../web/status.ts";
import { logError, logRequest } from "./log.ts";
import { throughProxy } from "./proxy.ts";
import { type Source, throughCache } from "./reply-cache.ts";
import type { HostSettings } from "./settings.ts";
import { selectRepository, treeStamp } from "./tree.ts";

/** All that is needed to make a reply. It is plain data, so that another process can be given it. */
export interface Job {
  readonly settings: HostSettings;
  readonly request: Request;
  /** The repository at the request's mount point, if there is one. */
  readonly repository?: string;
}

export type Producer = (job: Job) => Promise<Response>;

/** Settings whose problems are in the log already. */
const reported = new WeakSet<HostSettings>();

const inThisProcess: Producer = async (job) => (await import("./produce.ts")).produce(job);

/**
 * Answers one request, from any gateway. It never rejects: every failure becomes a reply. What the cache holds is
 * answered from here, with no repository opened and no page's code loaded.
 */
export async function answer(settings: HostSettings, received: Request, produce = inThisProcess): Promise<Response> {
  reportProblems(settings);
  const request = throughProxy(received, settings.trustProxy);
  let response: Response;
  try {
    response = await recallOrProduce(jobOf(withMenu(settings), request), produce);
  } catch (error) {
    logError(settings, request, describeError(error));
    response = failurePage(failureOf(error));
  }
  const delivered = deliver(request, response, { compress: !settings.nocompress });
  if (settings.debuglog !== undefined) {
    logRequest(settings.debuglog, request, delivered.status);
  }
  return delivered;
}

function jobOf(settings: HostSettings, request: Request): Job {
  const { redirects, repository, directory } = settings;
  if (redirects !== undefined) {
    return { settings, request };
  }
  const selected = directory === undefined ? undefined : selectRepository(directory, request);
  return { settings, request: selected?.request ?? request, repository: selected?.path ?? repository };
}

function recallOrProduce(job: Job, produce: Producer): Promise<Response> {
  const source = sourceOf(job);
  return source === undefined ? produce(job) : throughCache(job.settings, source, job.request, () => produce(job));
}

/** Of the pages that belong to no repository, only the plain list is worth keeping. */
function sourceOf({ settings, request, repository }: Job): Source | undefined {
  const { directory, repolist, redirects } = settings;
  if (repository !== undefined) {
    return { path: repository, stamp: () => repositoryStamp(repository) };
  }
  const isList = repolist && redirects === undefined && request.path.length <= 1 && request.query === "";
  return isList && directory !== undefined ? { path: `${directory}/`, stamp: () => treeStamp(directory) } : undefined;
}

function reportProblems(settings: HostSettings): void {
  if (!reported.has(settings)) {
    reported.add(settings);
    for (const problem of settings.problems ?? []) {
      logError(settings, undefined, problem);
    }
  }
}

function withMenu(settings: HostSettings): HostSettings {
  if (settings.menuFile === undefined) {
    return settings;
  }
  try {
    return { ...settings, site: { ...settings.site, mainmenu: decodeText(readFileSync(settings.menuFile)) } };
  } catch (error) {
    logError(settings, undefined, `cannot read the menu ${settings.menuFile} (${errorCode(error)})`);
    return settings;
  }
}
