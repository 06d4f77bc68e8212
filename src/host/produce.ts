// The work behind a request that the reply cache cannot answer. In a resident server, workers do this.
import { describeError, Misconfigured } from "../format/errors.ts";
import { encode, nonceOf } from "../web/encode.ts";
import { failurePage } from "../web/failure-page.ts";
import { statOf } from "../web/files.ts";
import type { Response } from "../web/response.ts";
import { failureOf } from "../web/status.ts";
import type { Job } from "./answer.ts";
import { logError } from "./log.ts";
import { serveRepository } from "./serve-repository.ts";
import type { Watchdog } from "./time-limit.ts";

const FAULTY_SETUP = "This site is not set up correctly. The error log has the cause.";

/** Never rejects: every failure becomes a reply. */
export async function produce(job: Job, watchdog?: Watchdog): Promise<Response> {
  const { settings, request } = job;
  try {
    const response = await route(job, watchdog);
    // A nonce is replaced at each use of a kept reply, so such a page is compressed only as it is sent.
    return nonceOf(response) === undefined ? encode(request, response, { compress: !settings.nocompress }) : response;
  } catch (error) {
    logError(settings, request, describeError(error));
    return failurePage(failureOf(error));
  }
}

async function route({ settings, request, repository }: Job, watchdog?: Watchdog): Promise<Response> {
  const { redirects, directory } = settings;
  if (redirects !== undefined) {
    return (await import("./redirects.ts")).answerWithRedirect(settings, request);
  }
  if (repository !== undefined) {
    if (!statOf(repository)?.isFile()) {
      throw new Misconfigured(FAULTY_SETUP, { detail: `the repository ${repository} is missing or out of reach` });
    }
    return serveRepository(settings, repository, request, watchdog);
  }
  if (directory === undefined) {
    throw new Misconfigured(FAULTY_SETUP, { detail: "no repository or directory is named" });
  }
  if (!statOf(directory)?.isDirectory()) {
    throw new Misconfigured(FAULTY_SETUP, { detail: `the directory ${directory} is missing or out of reach` });
  }
  return (await import("./directory.ts")).answerForDirectory(settings, directory, request);
}
