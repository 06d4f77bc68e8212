// Makes dist/shale: a copy of Node with the program, its assets and the SQLite addon inside.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { ADDON_ASSET } from "../src/runtime/addon.ts";
import { listAssets, readAsset } from "../src/runtime/assets.ts";
import { projectRoot } from "../src/runtime/embedded.ts";
import { compileChunks } from "./chunks.ts";

const WORK = "dist/build";
const SEA_FUSE = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";
const require = createRequire(import.meta.url);

/** Each file directly in src/browser becomes one script, served at /builtin/NAME.js. */
async function buildBrowserScripts(): Promise<void> {
  rmSync("dist/browser", { recursive: true, force: true });
  await build({
    entryPoints: ["src/browser/*.ts"],
    outdir: "dist/browser",
    bundle: true,
    minify: true,
    target: "es2022",
  });
}

async function writeBlob(files: Map<string, Uint8Array>, names: string[]): Promise<string> {
  const digest = createHash("sha256");
  const assets: Record<string, string> = {};
  for (const [name, bytes] of files) {
    const path = join(WORK, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes);
    assets[name] = path;
    if (!name.endsWith(".v8")) {
      digest.update(name).update(bytes);
    }
  }
  const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };
  const manifest = { version, build: digest.digest("hex").slice(0, 16), names };
  const main = join(WORK, "loader.cjs");
  const define = { MANIFEST: JSON.stringify(manifest) };
  await build({ entryPoints: ["src/runtime/loader.ts"], outfile: main, bundle: true, platform: "node", define });

  const output = join(WORK, "shale.blob");
  const config = join(WORK, "sea.json");
  writeFileSync(
    config,
    JSON.stringify({ main, output, assets, useCodeCache: true, disableExperimentalSEAWarning: true }),
  );
  execFileSync(process.execPath, ["--experimental-sea-config", config], { stdio: "pipe" });
  return output;
}

function writeExecutable(blob: string): void {
  const draft = join(WORK, "shale");
  const isMac = process.platform === "darwin";
  copyFileSync(process.execPath, draft);
  chmodSync(draft, 0o755);
  if (isMac) {
    execFileSync("codesign", ["--remove-signature", draft]);
  }
  const options = ["--sentinel-fuse", SEA_FUSE, "--macho-segment-name", "NODE_SEA"];
  const postject = require.resolve("postject/dist/cli.js");
  execFileSync(process.execPath, [postject, draft, "NODE_SEA_BLOB", blob, ...options], { stdio: "pipe" });
  if (isMac) {
    execFileSync("codesign", ["--sign", "-", draft]);
  }
  // A rename replaces an executable that is still running; a write would fail.
  renameSync(draft, "dist/shale");
}

process.chdir(projectRoot());
rmSync(WORK, { recursive: true, force: true });
await buildBrowserScripts();
const names = [...listAssets("dist/browser"), ...listAssets("skins")];
const files = new Map<string, Uint8Array>([
  ...names.map((name) => [name, readAsset(name)] as const),
  ...(await compileChunks()),
  [ADDON_ASSET, readFileSync(require.resolve(`better-sqlite3/build/Release/${ADDON_ASSET}`))],
]);
writeExecutable(await writeBlob(files, names));
rmSync(WORK, { recursive: true });
console.log("Built dist/shale");
