// The stages after the sanitiser, which turn marks and code into markup of the libraries' own making.
import { escapeHtml } from "../format/html.ts";
import { processorClock, withinBudget } from "./budget.ts";
import { highlightAll } from "./highlight.ts";
import { languageNamed } from "./languages.ts";
import { errorMark } from "./marks.ts";
import { type Draw, loadPikchr } from "./pikchr.ts";
import { unescapeHtml } from "./tags.ts";

const CODE = /(<code class="language-([^"]+)">)([^<]*)(?=<\/code><\/pre>)/g;
const DIAGRAM = /<pre data-pikchr="([^"]*)">([^<]*)<\/pre>/g;
const FORMULA = /<span data-math="(\w+)">([^<]*)<\/span>/g;

const MODIFIERS = ["center", "indent", "float-left", "float-right", "toggle", "source", "source-inline"];
const COLOUR = /(?<=[";](?:fill|stroke):| fill=")rgb\(\d+,\d+,\d+\)/g;

/** In one text. The rest are shown as typed. */
const MAX_DIAGRAMS = 200;
const MAX_FORMULAS = 5000;
/** Macros let a short diagram or formula ask for any amount of output. */
const MAX_DRAWN_LENGTH = 8 * 1024 * 1024;
const MAX_DRAWING_MS = 2000;

export function highlightCode(html: string): string {
  const pieces = [...html.matchAll(CODE)].flatMap(({ 2: name = "", 3: code = "", index }) => {
    const language = languageNamed(name);
    return language === undefined ? [] : [{ index, language, text: unescapeHtml(code) }];
  });
  if (pieces.length === 0) {
    return html;
  }
  const marked = highlightAll(pieces);
  const byIndex = new Map(pieces.map(({ index }, position) => [index, marked?.[position]]));
  return html.replace(CODE, (_, tag: string, __, code: string, index: number) => tag + (byIndex.get(index) ?? code));
}

export function drawDiagrams(html: string): string {
  const attempt = rationed("diagram", MAX_DIAGRAMS);
  return html.replace(DIAGRAM, (_, words: string, source: string) => {
    const start = loadPikchr();
    const modifiers = MODIFIERS.filter((modifier) => words.split(" ").includes(modifier));
    const drawn = attempt(source, () => drawDiagram(start(), unescapeHtml(source)));
    const isOpen = !drawn.startsWith("<div") || modifiers.includes("source");
    const listing = `<summary>Source</summary><pre class="pikchr-src">${source}</pre>`;
    const classes = ["pikchr-wrapper", ...modifiers].join(" ");
    return `<div class="${classes}">${drawn}<details${isOpen ? " open" : ""}>${listing}</details></div>`;
  });
}

export function drawFormulas(html: string): string {
  const attempt = rationed("formula", MAX_FORMULAS);
  return html.replace(FORMULA, (_, mode: string, source: string) => {
    const temml = require("temml") as typeof import("temml").default;
    const options = { displayMode: mode === "display", throwOnError: true, annotate: true };
    const drawn = attempt(source, () => temml.renderToString(unescapeHtml(source).trim(), options));
    return drawn.startsWith("<math") ? drawn : `<code>${source}</code> ${drawn}`;
  });
}

/** Pikchr has its own colours for a dark page, and the browser picks between the two sets. */
function drawDiagram(draw: Draw, source: string): string {
  const light = draw(source, false);
  // What a script prints comes before the drawing, and is not kept.
  const start = light.indexOf("<svg");
  if (start < 0) {
    const [, message = "it draws nothing"] = /^ERROR: (.*)/m.exec(light) ?? [];
    const line = [...light.matchAll(/^\/\* +(\d+) \*\//gm)].at(-1)?.[1];
    throw new SyntaxError(line === undefined ? message : `${message}, on line ${line}`);
  }
  const dark = draw(source, true).match(COLOUR) ?? [];
  const width = Math.ceil(Number(/viewBox="0 0 ([\d.]+)/.exec(light)?.[1]));
  const label = escapeHtml(
    `Diagram: ${[...source.matchAll(/"([^"\n]*)"/g)].map((text) => text[1]).join(", ")}`.slice(0, 300),
  );
  let colour = 0;
  const svg = light
    .slice(start + "<svg".length)
    .replace(COLOUR, (value) => `light-dark(${value},${dark[colour++] ?? value})`)
    .replace(/ fill="(light-dark\([^"]*)"/g, ' style="fill:$1"');
  const scaled = /^[^>]* width="(\d+)"/.exec(svg)?.[1] ?? width;
  return `<div class="pikchr-svg" style="max-width:${scaled}px"><svg role="img" aria-label="${label}"${svg}</div>`;
}

/** Runs the drawings of one text. One that fails, or is past the limits, gives a message in its place. */
function rationed(noun: string, most: number): (source: string, draw: () => string) => string {
  let used: (() => number) | undefined;
  let count = 0;
  let length = 0;
  return (source, draw) => {
    used ??= processorClock();
    if (++count > most || length > MAX_DRAWN_LENGTH || used() > MAX_DRAWING_MS) {
      return errorMark(`This ${noun} is not drawn, because the text has too many.`);
    }
    try {
      const drawn = withinBudget(source.length, draw);
      length += drawn.length;
      return drawn;
    } catch (error) {
      const reason = error instanceof Error ? error.message.trim().split("\n")[0] : "";
      return errorMark(`This ${noun} cannot be drawn: ${reason?.slice(0, 200)}`);
    }
  };
}
