import { execFile, execFileSync, spawnSync } from "node:child_process";
import { scratchFolder } from "./scratch.ts";

let home: string | undefined;

function withDefaults(options) {
  home ??= scratchFolder();
  const env = { PATH: process.env.PATH, FOSSIL_HOME: home, USER: "alice", ...options.env };
  return { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28, ...options, env };
}

/** Runs stock Fossil, away from the settings of whoever runs the tests, and returns what it prints. */
export function fossil(args, options = {}) {
  return execFileSync("fossil", args, withDefaults(options));
}

/** The same without throwing. Gives all its `output`, warnings included, and whether it `failed`. */
export function tryFossil(args, options = {}) {
  const { status, stdout, stderr } = spawnSync("fossil", args, withDefaults(options));
  return { failed: status !== 0, output: stdout + stderr };
}

/** The same without waiting. Gives its `input` stream, and a promise `ended` of what `tryFossil` gives. */
export function startFossil(args, options = {}) {
  const started = {};
  started.ended = new Promise((resolve) => {
    const finish = (error, stdout, stderr) => resolve({ failed: error !== null, output: stdout + stderr });
    started.input = execFile("fossil", args, withDefaults(options), finish).stdin;
  });
  return started;
}
