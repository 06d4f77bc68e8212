import { spawnSync } from "node:child_process";
import { SHALE } from "./programs.ts";

/** Runs the built executable as a user at a shell would. Gives `status`, `stdout` and `stderr`. */
export function runShale(words, options = {}) {
  return spawnSync(SHALE, words, { encoding: "utf8", input: "", env: { USER: "alice" }, ...options });
}

/** The same for a command that must succeed. Gives what it prints. */
export function shale(words, options) {
  const { status, stdout, stderr } = runShale(words, options);
  if (status !== 0) {
    throw new Error(`Status ${status}: ${stderr}`);
  }
  return stdout;
}
