// Texts that are slow for some parser. Each must come out formatted or as plain text, with its words.
import { describe, expect, it } from "vitest";
import { FOSSIL_WIKI, MARKDOWN } from "../../src/format/markup-type.ts";
import { highlightLines } from "../../src/markup/highlight.ts";
import { fossilWiki, markdown, markup } from "../support/markup.ts";

const SIZE = 20_000;
const fill = (unit) => unit.repeat(Math.floor(SIZE / unit.length));

const UNITS = [
  "[",
  "[[a",
  "[a](",
  "[a|",
  "*a ",
  "*_",
  "`a",
  "<a ",
  "<a b='",
  "<b>",
  "<h1>",
  "</b>",
  "$a ",
  "{{a ",
  "(^",
  "[^a",
  "&a",
  " ",
  "\n ",
  "> ",
  "- ",
  "a|",
  "<verbatim>",
  "<!--",
];

describe.each([MARKDOWN, FOSSIL_WIKI])("%s", (language) => {
  it.each(UNITS)("renders a long run of %j", (unit) => {
    const html = markup(`first\n\n${fill(unit)}x`, language);
    expect(html).toContain("first");
    expect(html.length).toBeLessThan(SIZE * 50);
  });
});

describe("past a limit", () => {
  it("deep nesting is shown as plain text, with the reason", () => {
    expect(markdown(`${"> ".repeat(150)}deep`)).toMatch(/nests more than 100 levels deep.*<pre class="textPlain">/);
    expect(markdown(`${"<div>".repeat(150)}deep`)).toContain("nests more than 100 levels deep");
  });

  it("wiki markup ignores further tags instead, as old pages leave many open", () => {
    expect(fossilWiki(`${"<font>".repeat(500)}[M]`)).toContain('<a href="/code/wiki?name=M">M</a>');
  });

  it("a short text cannot ask for endless output", () => {
    expect(markdown(`[a]: /${"x".repeat(20_000)}\n\n${"[a] ".repeat(1000)}`)).toContain("its links are too long");
    const columns = 3000;
    const table = `${"|a".repeat(columns)}\n${"|-".repeat(columns)}\n${"b\n".repeat(columns)}`;
    expect(markdown(table)).toContain("This is shown as plain text");
  });

  it("a formula or diagram that expands without end spoils only its own spot", () => {
    expect(markdown("$\\def\\a{\\a\\a}\\a$ and *more*")).toMatch(/This formula cannot be drawn.*<em>more/s);
    const macros = Array.from({ length: 9 }, (_, n) => `define m${n + 1} { ${`m${n};`.repeat(20)} }`);
    const diagram = ["define m0 { box }", ...macros, "m9"].join("\n");
    expect(markdown(`\`\`\`pikchr\n${diagram}\n\`\`\`\n*more*`)).toMatch(/This diagram cannot be drawn.*<em>more/s);
  });

  it("a text of too many parts is shown as plain text", () => {
    expect(fossilWiki("[M] ".repeat(400_000))).toContain("it has too many parts");
  });

  it("links do not repeat a writer's long id", () => {
    expect(fossilWiki(`<h2 id="${"z".repeat(10_000)}">a</h2>${"[#A]".repeat(1000)}`).length).toBeLessThan(200_000);
  });

  it("code that nests too deeply is shown without colour", () => {
    const lines = highlightLines(`${"`${".repeat(100)}${"x\n".repeat(100)}`, "a.js");
    expect(lines[50].toString()).toBe("x");
  });

  it("code that is too long is shown without colour", () => {
    expect(highlightLines("int a<b;\n".repeat(40_000), "a.c")[0].toString()).toBe("int a&lt;b;");
  });
});
