import { realpathSync, writeSync } from "node:fs";
import { runScript } from "./cli/script.ts";
import { WORKER_WORD } from "./gateway/worker-messages.ts";

const words = process.argv.slice(2);
const [first = "", second] = words;
const isRequest = process.env.REQUEST_METHOD !== undefined || process.env.GATEWAY_INTERFACE !== undefined;

// A web server adds the words of a query without `=` to the command line, so nothing after the file is ever read.
const script = first === "cgi" ? second : /[/.]/.test(first) ? first : undefined;

if (first === WORKER_WORD && process.send !== undefined) {
  void import("./gateway/worker.ts").then(({ runWorker }) => runWorker());
} else if (isRequest && areAllWordsTheVisitors()) {
  writeSync(1, "Status: 500 Internal Server Error\r\ncontent-type: text/plain\r\n\r\nThis site has no control file.\n");
  writeSync(2, "shale: the executable is installed as a CGI script; install a control file that names it\n");
} else if (isRequest && script !== undefined) {
  void runScript(script);
} else {
  void import("./cli/commands.ts").then(({ runCommandLine }) => runCommandLine(words));
}

/** So they are if the executable itself has been put in cgi-bin. */
function areAllWordsTheVisitors(): boolean {
  const { QUERY_STRING = "", SCRIPT_FILENAME = "" } = process.env;
  try {
    return (words.length === 0 || /^[^=]+$/.test(QUERY_STRING)) && realpathSync(SCRIPT_FILENAME) === process.execPath;
  } catch {
    return false;
  }
}
