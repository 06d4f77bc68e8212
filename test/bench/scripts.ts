// The three kinds of CGI script that are compared. Each takes the lines of a control file, and gives a command's words.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeControlFile } from "../support/server.ts";

export function coldScript(bench, ...lines) {
  return [writeControlFile(join(bench.folder(), "shale.cgi"), ...lines)];
}

export function fossilScript(bench, ...lines) {
  const path = join(bench.folder(), "fossil.cgi");
  writeFileSync(path, `${lines.join("\n")}\n`);
  return [bench.programPath("fossil"), path];
}

/** The warm process behind it ends a few seconds after the last request. */
export function bridgeScript(bench, ...lines) {
  const [script] = coldScript(bench, ...lines, "setenv: SHALE_IDLE_SECONDS 3");
  return [bench.programPath("cgi-fcgi"), "-connect", `${script}.socket`, script];
}
