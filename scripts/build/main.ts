// Makes dist/shale: a copy of Node with the program, its assets and the SQLite addon inside.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { Script } from "node:vm";
import { ADDON_ASSET } from "../../src/runtime/addon.ts";
import { listAssets, readAsset } from "../../src/runtime/assets.ts";
import { ARCHIVE_ASSET, type Manifest, type Places, projectRoot } from "../../src/runtime/embedded.ts";
import { bundledFiles, bundleWhole } from "./bundle.ts";
import { bundleChunks } from "./chunks.ts";
import { writeExecutable } from "./executable.ts";
import { licenceNotices } from "./notices.ts";
import { rehearse } from "./rehearse.ts";

type Asset = readonly [name: string, bytes: Buffer];

const WORK = join(projectRoot(), "dist/build");

function put(path: string, content: string | Buffer): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Each file directly in src/browser becomes one script, served at /builtin/NAME.js. */
async function buildBrowserScripts(): Promise<void> {
  rmSync("dist/browser", { recursive: true, force: true });
  for (const file of readdirSync("src/browser").filter((name) => name.endsWith(".ts"))) {
    const input = { input: `src/browser/${file}`, platform: "browser", transform: { target: "es2022" } } as const;
    put(`dist/browser/${basename(file, ".ts")}.js`, await bundleWhole(input, { format: "iife", minify: true }));
  }
}

function manifestOf(assets: readonly Asset[], names: readonly string[]): Manifest {
  const digest = createHash("sha256");
  for (const [name, bytes] of assets) {
    digest.update(name).update(bytes);
  }
  const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };
  return { version, build: digest.digest("hex").slice(0, 16), names };
}

function placesOf(assets: readonly Asset[]): Places {
  let end = 0;
  return assets.map(([name, { length }]) => {
    end += length;
    return [name, [end - length, length]];
  });
}

async function putScript(name: string, input: string, define: Record<string, string>): Promise<void> {
  put(join(WORK, name), await bundleWhole({ input, transform: { define } }));
}

function compiled([name, source]: Asset): Asset {
  return [`${name}.v8`, new Script(source.toString(), { filename: `shale:${name}` }).createCachedData()];
}

process.chdir(projectRoot());
rmSync(WORK, { recursive: true, force: true });
await buildBrowserScripts();

const names = [...listAssets("dist/browser"), ...listAssets("skins")];
const chunks = await bundleChunks();
const addon = createRequire(import.meta.url).resolve(`better-sqlite3/build/Release/${ADDON_ASSET}`);
const sources: Asset[] = [
  ...names.map((name) => [name, readAsset(name)] as const),
  ...chunks,
  [ADDON_ASSET, readFileSync(addon)],
];
const assets = [...sources, ...chunks.map(compiled)];
for (const [name, bytes] of assets) {
  put(join(WORK, name), bytes);
}

const MANIFEST = JSON.stringify(manifestOf(sources, names));
await putScript("understudy.cjs", "scripts/build/understudy.ts", { MANIFEST });
rehearse(join(WORK, "understudy.cjs"), join(WORK, "rehearsal"));

const rehearsed = assets.map(([name]): Asset => [name, readFileSync(join(WORK, name))]);
put(join(WORK, ARCHIVE_ASSET), Buffer.concat(rehearsed.map(([, bytes]) => bytes)));
await putScript("loader.cjs", "src/runtime/loader.ts", { MANIFEST, PLACES: JSON.stringify(placesOf(rehearsed)) });
writeExecutable("dist/shale", WORK, "loader.cjs", [ARCHIVE_ASSET]);
put("dist/NOTICES.txt", licenceNotices(bundledFiles));
rmSync(WORK, { recursive: true });
console.log("Built dist/shale");
