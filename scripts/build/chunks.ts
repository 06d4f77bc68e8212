// Cuts the program into the chunks that src/runtime/chunks.ts loads on demand: one for each `import()`, one for the
// code that those share, and one for each library.
import { isBuiltin } from "node:module";
import { resolve } from "node:path";
import type { OutputChunk, Plugin } from "rolldown";
import { ALL_PUNCTUATION, COMMON_PUNCTUATION } from "../../src/markup/markdown/punctuation.ts";
import { bundle, bundleWhole } from "./bundle.ts";

/**
 * The stages of a page view, in order. Each is one chunk with all that it imports and no earlier one has, because
 * every chunk costs time of its own.
 */
const STAGES = {
  "cached-reply": /src\/(cli\/script|gateway\/worker-messages)\.ts$/,
  site: /src\/host\/produce\.ts$/,
  markup: /src\/pages\/render\.ts$/,
};

/** Imports of libraries that would cost a cold start milliseconds for nothing, each with the code that stands in. */
const TRIMMED: Readonly<Record<string, string>> = {
  // better-sqlite3 asks for this only when it is not handed its addon.
  bindings: "",
  // sanitize-html needs this only for `parseStyleAttributes`, and of the next only the parser.
  postcss: "",
  htmlparser2: 'export { Parser } from "htmlparser2";',
  // The parser's table of entities, which it would decode a byte at a time.
  "../internal/decode-shared.js":
    'export const decodeBase64 = (text) => new Uint16Array(new Uint8Array(Buffer.from(text, "base64")).buffer);',
};

const TRIMMED_PREFIX = "\0trimmed:";
const LIBRARY_ENTRY = "\0library";

function libraryChunk(specifier: string): string {
  return `library-${specifier.replace(/\W+/g, "-")}.js`;
}

/** Leaves every package that the program imports or requires out of its bundle, and notes which they are. */
function separateLibraries(found: Set<string>): Plugin {
  return {
    name: "separate-libraries",
    resolveId(specifier, importer) {
      if (importer === undefined || /^[./\0]/.test(specifier) || isBuiltin(specifier)) {
        return undefined;
      }
      found.add(specifier);
      return { id: `./${libraryChunk(specifier)}`, external: true };
    },
  };
}

function oneLibrary(specifier: string): Plugin {
  return {
    name: "one-library",
    resolveId(id, importer) {
      if (id === LIBRARY_ENTRY) {
        return id;
      }
      return Object.hasOwn(TRIMMED, id) && !importer?.startsWith(TRIMMED_PREFIX) ? TRIMMED_PREFIX + id : undefined;
    },
    load(id) {
      if (id === LIBRARY_ENTRY) {
        return `module.exports = require(${JSON.stringify(specifier)});`;
      }
      return id.startsWith(TRIMMED_PREFIX) ? TRIMMED[id.slice(TRIMMED_PREFIX.length)] : undefined;
    },
    transform: (code) => (specifier === "marked" ? withoutUnicodeTables(code) : undefined),
  };
}

/** V8 reads Unicode's tables for each pattern that names them, whether or not it is ever tried. */
function withoutUnicodeTables(marked: string): string {
  return (
    marked
      // src/markup/markdown/rules.ts puts these two back for the texts that need them.
      .replaceAll(ALL_PUNCTUATION, COMMON_PUNCTUATION)
      .replace(String.raw`unicodeAlphaNumeric:/[\p{L}\p{N}]/u`, "unicodeAlphaNumeric:null")
      // For the pedantic dialect only.
      .replace(String.raw`\p{Pi}\p{Ps}`, "")
  );
}

async function bundleProgram(libraries: Set<string>): Promise<[string, string][]> {
  const groups = Object.entries(STAGES).map(([name, test]) => ({ name, test }));
  const chunks = await bundle(
    {
      input: resolve("src/main.ts"),
      makeAbsoluteExternalsRelative: false,
      transform: { define: { "import.meta.url": "undefined" } },
      plugins: [separateLibraries(libraries)],
    },
    { dynamicImportInCjs: false, codeSplitting: { groups } },
  );
  refuseCircles(chunks);
  return chunks.map(({ fileName, code }) => [fileName, code]);
}

/** The loader cannot load chunks that need one another. */
function refuseCircles(chunks: readonly OutputChunk[]): void {
  const imports = new Map(chunks.map((chunk) => [chunk.fileName, chunk.imports]));
  const cleared = new Set<string>();
  const visit = (name: string, trail: readonly string[]): void => {
    if (trail.includes(name)) {
      throw new Error(`Chunks import one another in a circle: ${[...trail, name].join(", ")}`);
    }
    for (const next of cleared.has(name) ? [] : (imports.get(name) ?? [])) {
      visit(next, [...trail, name]);
    }
    cleared.add(name);
  };
  for (const name of imports.keys()) {
    visit(name, []);
  }
}

async function bundleLibrary(specifier: string): Promise<[string, string]> {
  return [libraryChunk(specifier), await bundleWhole({ input: LIBRARY_ENTRY, plugins: [oneLibrary(specifier)] })];
}

/** Each chunk's source, by asset name. */
export async function bundleChunks(): Promise<[string, Buffer][]> {
  const libraries = new Set<string>();
  const program = await bundleProgram(libraries);
  const chunks = [...program, ...(await Promise.all([...libraries].sort().map(bundleLibrary)))];
  return chunks.map(([name, code]) => [
    `code/${name}`,
    Buffer.from(`(function (exports, require, module) {${code}\n})`),
  ]);
}
