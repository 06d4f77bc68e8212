import { realpathSync } from "node:fs";
import { runScript } from "./cli/script.ts";
import { WORKER_WORD } from "./gateway/worker-messages.ts";

const words = process.argv.slice(2);
const script = scriptOfRequest();

if (words[0] === WORKER_WORD && process.send !== undefined) {
  void import("./gateway/worker.ts").then(({ runWorker }) => runWorker());
} else if (script === undefined) {
  void import("./cli/commands.ts").then(({ runCommandLine }) => runCommandLine(words));
} else {
  void runScript(script);
}

/**
 * The control file, if a web server is running one. The server adds the words of a query without `=` to the command
 * line, so nothing after the file is read, and nothing at all if the executable itself was installed as the script.
 */
function scriptOfRequest(): string | undefined {
  const { REQUEST_METHOD, GATEWAY_INTERFACE, QUERY_STRING = "", SCRIPT_FILENAME = "" } = process.env;
  if (REQUEST_METHOD === undefined && GATEWAY_INTERFACE === undefined) {
    return undefined;
  }
  if (/^[^=]+$/.test(QUERY_STRING) && isThisProgram(SCRIPT_FILENAME)) {
    return process.execPath;
  }
  const [first = "", second] = words;
  return first === "cgi" ? second : /[/.]/.test(first) ? first : undefined;
}

function isThisProgram(path: string): boolean {
  try {
    return realpathSync(path) === process.execPath;
  } catch {
    return false;
  }
}
