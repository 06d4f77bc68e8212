import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { expect, it } from "vitest";

const ROOT = join(import.meta.dirname, "..");
const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** The table in the manual is the rule. */
const LAYERS = ["main.ts", ...[...read("docs/architecture.md").matchAll(/^\| `(\w+)\/` /gm)].map((match) => match[1])];

const sources = readdirSync(join(ROOT, "src"), { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => ({ path, layer: path.split("/")[0], text: read(`src/${path}`) }));

const pathsOf = (files) => files.map(({ path }) => path);

function importsOf({ path, text }) {
  const specifiers = [...text.matchAll(/(?:from |import\(?\s*)"(\.[^"]+)"/g)].map((match) => match[1]);
  return specifiers.map((specifier) => normalize(join(dirname(path), specifier)));
}

it("has every folder of src/ in the manual's table", () => {
  expect([...new Set(sources.map(({ layer }) => layer))].sort()).toEqual([...LAYERS, "browser"].sort());
});

it("imports only downwards, and keeps browser scripts apart", () => {
  const isAllowed = (from, to) => from === to || (LAYERS.includes(from) && LAYERS.indexOf(from) < LAYERS.indexOf(to));
  const wrong = sources.flatMap((file) =>
    importsOf(file)
      .filter((target) => !isAllowed(file.layer, target.split("/")[0]))
      .map((target) => `${file.path} -> ${target}`),
  );
  expect(wrong).toEqual([]);
});

it("keeps the repository's SQL connection inside repo/", () => {
  expect(pathsOf(sources.filter(({ layer, text }) => layer !== "repo" && /\brepo\.sql\b/.test(text)))).toEqual([]);
});

it("reads no environment and writes no output below the gateway", () => {
  const below = LAYERS.slice(LAYERS.indexOf("host"), LAYERS.indexOf("runtime"));
  const touches = ({ layer, text }) => below.includes(layer) && /process\.(env|stdout)\b|console\.\w+\(/.test(text);
  expect(pathsOf(sources.filter(touches))).toEqual([]);
});
