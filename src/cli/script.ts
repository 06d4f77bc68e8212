import { serveCgi } from "../gateway/cgi.ts";
import { answer } from "../host/answer.ts";
import { readControlFile } from "../host/control-file.ts";
import { logError } from "../host/log.ts";
import { withEnvironment } from "./environment.ts";

/** Runs a control file for the web server that started it. */
export async function runScript(file: string): Promise<void> {
  const settings = withEnvironment(readControlFile(file));
  await serveCgi(
    { answer: (request) => answer(settings, request), log: (message) => logError(settings, undefined, message) },
    process.env,
  );
}
