import { readFileSync } from "node:fs";
import { describeError, errorCode, Misconfigured } from "../format/errors.ts";
import { decodeText } from "../format/text.ts";
import { deliver } from "../web/deliver.ts";
import { failurePage } from "../web/failure-page.ts";
import type { Request } from "../web/request.ts";
import type { Response } from "../web/response.ts";
import { failureOf } from "../web/status.ts";
import { logError, logRequest } from "./log.ts";
import { throughProxy } from "./proxy.ts";
import { serveRepository } from "./serve-repository.ts";
import type { HostSettings } from "./settings.ts";
import { selectRepository, statOf } from "./tree.ts";

const FAULTY_SETUP = "This site is not set up correctly. The error log has the cause.";

/** Settings whose problems are in the log already. */
const reported = new WeakSet<HostSettings>();

/** Answers one request, from any gateway. It never rejects: every failure becomes a reply. */
export async function answer(settings: HostSettings, received: Request): Promise<Response> {
  reportProblems(settings);
  const request = throughProxy(received, settings.trustProxy);
  let response: Response;
  try {
    response = await route(withMenu(settings), request);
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

async function route(settings: HostSettings, request: Request): Promise<Response> {
  const { redirects, repository, directory } = settings;
  if (redirects !== undefined) {
    return (await import("./redirects.ts")).answerWithRedirect(settings, request);
  }
  if (repository !== undefined) {
    if (!statOf(repository)?.isFile()) {
      throw new Misconfigured(FAULTY_SETUP, { detail: `the repository ${repository} is missing or out of reach` });
    }
    return serveRepository(settings, repository, request);
  }
  if (directory === undefined) {
    throw new Misconfigured(FAULTY_SETUP, { detail: "no repository or directory is named" });
  }
  const selected = selectRepository(directory, request);
  if (selected !== undefined) {
    return serveRepository(settings, selected.path, selected.request);
  }
  if (!statOf(directory)?.isDirectory()) {
    throw new Misconfigured(FAULTY_SETUP, { detail: `the directory ${directory} is missing or out of reach` });
  }
  return (await import("./directory.ts")).answerForDirectory(settings, directory, request);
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
