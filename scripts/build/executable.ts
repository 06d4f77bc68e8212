// Node's "single executable application": a copy of Node with a script and its assets injected.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";

const SEA_FUSE = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";
const BLOB = "shale.blob";
const CONFIG = "sea.json";

/** The script and the assets are files in the folder. */
export function writeExecutable(target: string, folder: string, main: string, names: readonly string[]): void {
  const run = (program: string, ...words: string[]): Buffer =>
    execFileSync(program, words, { cwd: folder, stdio: "pipe" });
  const assets = Object.fromEntries(names.map((name) => [name, name]));
  const config = { main, output: BLOB, assets, useCodeCache: true, disableExperimentalSEAWarning: true };
  writeFileSync(`${folder}/${CONFIG}`, JSON.stringify(config));
  run(process.execPath, "--experimental-sea-config", CONFIG);

  const draft = `${folder}/${basename(target)}`;
  const isMac = process.platform === "darwin";
  copyFileSync(process.execPath, draft);
  chmodSync(draft, 0o755);
  if (isMac) {
    run("codesign", "--remove-signature", draft);
  }
  const options = ["--sentinel-fuse", SEA_FUSE, "--macho-segment-name", "NODE_SEA"];
  const postject = createRequire(import.meta.url).resolve("postject/dist/cli.js");
  run(process.execPath, postject, draft, "NODE_SEA_BLOB", BLOB, ...options);
  if (isMac) {
    run("codesign", "--sign", "-", draft);
  }
  // A rename replaces an executable that is still running; a write would fail.
  renameSync(draft, target);
}
