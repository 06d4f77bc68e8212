import { serveCgi } from "../gateway/cgi.ts";
import { isInputListening, STANDARD_OUTPUT } from "../gateway/descriptors.ts";
import { ThreadWatchdog, watchedProducer } from "../gateway/watchdog.ts";
import { answer } from "../host/answer.ts";
import { readControlFile } from "../host/control-file.ts";
import { logError } from "../host/log.ts";
import { withEnvironment } from "./environment.ts";

/** Runs a control file for the web server that started it. */
export async function runScript(file: string): Promise<void> {
  if (isInputListening()) {
    return (await import("./warm-script.ts")).keepWarm(file);
  }
  const settings = withEnvironment(readControlFile(file));
  const produce = watchedProducer(new ThreadWatchdog(STANDARD_OUTPUT, "Status: "));
  await serveCgi(
    {
      answer: (request) => answer(settings, request, produce),
      log: (message) => logError(settings, undefined, message),
    },
    process.env,
  );
  // A page that was stopped may have left timers behind.
  process.exit();
}
