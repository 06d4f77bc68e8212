import { existsSync } from "node:fs";
import { BadInput, describeError } from "../format/errors.ts";
import { VERSION } from "../runtime/embedded.ts";
import { type Command, runCommand } from "./command.ts";

interface Entry {
  readonly summary: string;
  load(): Promise<{ command: Command }>;
}

const COMMANDS = new Map<string, Entry>([
  ["cgi", { summary: "Answer a CGI request as a control file says", load: () => import("./cgi.ts") }],
  ["ui", { summary: "Open a repository in the browser, signed in as its setup user", load: () => import("./ui.ts") }],
  [
    "server",
    { summary: "Serve a repository, a folder or a control file, and stay up", load: () => import("./server.ts") },
  ],
  ["http", { summary: "Answer one HTTP request on standard input", load: () => import("./http.ts") }],
  ["check", { summary: "Say what is wrong with a control file", load: () => import("./check.ts") }],
  ["init", { summary: "Make a repository", load: () => import("./init.ts") }],
  ["publish", { summary: "Check a folder of documents in", load: () => import("./publish.ts") }],
  ["user", { summary: "List, add and change users", load: () => import("./user.ts") }],
  ["wiki", { summary: "List, export, create, commit, import and merge wiki pages", load: () => import("./wiki.ts") }],
]);

function overview(): string {
  const lines = [...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}\n`);
  return `Usage: shale COMMAND [OPTIONS]\n\n${lines.join("")}\n"shale COMMAND --help" describes one command.\n`;
}

export async function runCommandLine(argv: string[]): Promise<void> {
  const [first = "--help", ...rest] = argv[0] === "help" ? [...argv.slice(1, 2), "--help"] : argv;
  if (first === "--help" || first === "-h" || first === "--version") {
    process.stdout.write(first === "--version" ? `shale ${VERSION}\n` : overview());
    return;
  }
  try {
    const [name, words] = COMMANDS.has(first) ? [first, rest] : ["cgi", [controlFile(first)]];
    const { command } = await (COMMANDS.get(name) as Entry).load();
    await runCommand(name, command, words);
  } catch (error) {
    process.stderr.write(`shale: ${describeError(error)}\n`);
    process.exitCode = 1;
  }
}

/** A first word that is no command is a control file, as when the system starts us from a script's `#!` line. */
function controlFile(word: string): string {
  if (!/[/.]/.test(word) && !existsSync(word)) {
    throw new BadInput(`"${word}" is neither a command nor a control file. See "shale --help".`);
  }
  return word;
}
