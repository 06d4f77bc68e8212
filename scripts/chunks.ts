// Cuts the program into the chunks that src/runtime/loader.ts loads on demand: one for each `import()`, one for the
// code that those share, and one for each library.
import { isBuiltin } from "node:module";
import { basename } from "node:path";
import { Script } from "node:vm";
import { type BuildOptions, build, type Plugin, transform } from "esbuild";

const COMMON: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: "eof",
};

function libraryChunk(specifier: string): string {
  return `library-${specifier.replace(/\W+/g, "-")}.js`;
}

/** Leaves every package that the program imports or requires out of its bundle, and notes which they are. */
function separateLibraries(found: Set<string>): Plugin {
  return {
    name: "separate-libraries",
    setup(bundler) {
      bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
        if (kind === "entry-point" || isBuiltin(path)) {
          return undefined;
        }
        found.add(path);
        return { path: `./${libraryChunk(path)}`, external: true };
      });
    },
  };
}

async function bundleProgram(libraries: Set<string>): Promise<[string, string][]> {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: ["src/main.ts"],
    // esbuild splits only ES modules, and Node 20 caches compiled code only for scripts: hence the second pass.
    format: "esm",
    splitting: true,
    outdir: "code",
    write: false,
    define: { "import.meta.url": "undefined" },
    plugins: [separateLibraries(libraries)],
  });
  const options = { format: "cjs", minifyWhitespace: true, supported: { "dynamic-import": false } } as const;
  return Promise.all(
    outputFiles.map(async (file) => [basename(file.path), (await transform(file.text, options)).code]),
  );
}

async function bundleLibrary(specifier: string): Promise<[string, string]> {
  const { outputFiles } = await build({
    ...COMMON,
    stdin: { contents: `module.exports = require(${JSON.stringify(specifier)});`, resolveDir: process.cwd() },
    format: "cjs",
    write: false,
    // better-sqlite3 asks for this only when it is not handed its addon.
    external: ["bindings"],
  });
  return [libraryChunk(specifier), outputFiles.map((file) => file.text).join("")];
}

/** Each chunk's source and V8's compiled form of it, by asset name. */
export async function compileChunks(): Promise<Map<string, Uint8Array>> {
  const libraries = new Set<string>();
  const program = await bundleProgram(libraries);
  const files = new Map<string, Uint8Array>();
  for (const [name, code] of [...program, ...(await Promise.all([...libraries].sort().map(bundleLibrary)))]) {
    const source = `(function (exports, require, module) {${code}\n})`;
    files.set(`code/${name}`, Buffer.from(source));
    files.set(`code/${name}.v8`, new Script(source, { filename: `shale:${name}` }).createCachedData());
  }
  return files;
}
