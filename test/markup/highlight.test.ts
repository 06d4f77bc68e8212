import { expect, it } from "vitest";
import { highlightAll, highlightLines } from "../../src/markup/highlight.ts";
import { LANGUAGES, languageOfFile } from "../../src/markup/languages.ts";

it("gives each line its own balanced markup", () => {
  expect(highlightLines("/* a\n<b> */\n", "src/A.C").map(String)).toEqual([
    '<span class="hljs-comment">/* a</span>',
    '<span class="hljs-comment">&lt;b&gt; */</span>',
    "",
  ]);
});

it("knows a file by its suffix or its name, and only escapes others", () => {
  expect(["a/Makefile", "x.tsx", "go", "a.d/b"].map(languageOfFile)).toEqual([
    "makefile",
    "typescript",
    undefined,
    undefined,
  ]);
  expect(highlightLines("if <", "notes").map(String)).toEqual(["if &lt;"]);
});

it("has a grammar for every language that it lists", () => {
  for (const language of Object.keys(LANGUAGES)) {
    expect(highlightAll([{ language, text: "word" }])[0], language).toContain("word");
  }
});
