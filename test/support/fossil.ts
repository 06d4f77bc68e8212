import { execFileSync } from "node:child_process";
import { scratchFolder } from "./scratch.ts";

let home: string | undefined;

/** Runs stock Fossil, away from the settings of whoever runs the tests, and returns what it prints. */
export function fossil(args, options = {}) {
  home ??= scratchFolder();
  const env = { PATH: process.env.PATH, FOSSIL_HOME: home, USER: "alice", ...options.env };
  return execFileSync("fossil", args, { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28, ...options, env });
}
