// V8 compiles a function when it is first called, and a cold CGI request calls thousands. So the build serves the
// commonest pages once, and embeds what was compiled on the way.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

/** The first is asked for again at the end, when it comes from the reply cache. */
const PAGES = [
  "/doc/tip/modules.md",
  "/doc/trunk/old.wiki",
  "/doc/trunk/every-kind.md",
  "/doc/trunk/untidy.md",
  "/wiki/Shale",
  "/wiki/Guides/Merging",
  "/wiki/Guides/Markup",
  "/wiki/every-kind",
  "/wcontent",
  "/timeline",
  "/info/tip",
  "/dir",
  "/style.css",
  "/doc/tip/modules.md",
];

export function rehearse(understudy: string, folder: string): void {
  const repository = join(folder, "rehearsal.fossil");
  const controlFile = join(folder, "rehearsal.cgi");
  // Nothing is inherited, since V8 rejects code that was compiled under other flags.
  const run = (words: string[], variables = {}): string =>
    execFileSync(process.execPath, [understudy, ...words], { env: { TMPDIR: folder, ...variables } }).toString();

  mkdirSync(folder, { recursive: true });
  writeFileSync(controlFile, `repository: ${repository}\n`);
  run(["init", repository, "--admin-user", "builder"]);
  run(["publish", resolve("docs"), "-R", repository]);
  run(["publish", resolve("scripts/build/rehearsal"), "-R", repository]);
  run(["wiki", "import", resolve("scripts/build/rehearsal"), "-R", repository]);
  run(["wiki", "import", resolve("scripts/demo-pages"), "-R", repository]);
  for (const page of PAGES) {
    const request = { REQUEST_METHOD: "GET", SCRIPT_NAME: "/site", PATH_INFO: page, HTTP_HOST: "localhost" };
    const [status] = run([controlFile], { ...request, HTTP_ACCEPT_ENCODING: "gzip" }).split("\r\n");
    if (status !== "Status: 200 OK") {
      throw new Error(`The rehearsal of ${page} ended with "${status}".`);
    }
  }
}
