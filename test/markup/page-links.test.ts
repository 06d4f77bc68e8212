import { describe, expect, it } from "vitest";
import { FOSSIL_WIKI, MARKDOWN, PLAIN_TEXT } from "../../src/format/markup-type.ts";
import { findPageLinks, rewritePageLinks } from "../../src/markup/page-links.ts";
import { plainTextOf } from "../../src/markup/plain-text.ts";

const names = (text, type) => findPageLinks(text, type).map(({ name, isCertain }) => name + (isCertain ? "" : "?"));

describe("finding links to pages", () => {
  it("reads every form in Markdown, outside code", () => {
    const text =
      "[[A]] [[B#s|b]] [c](C) [d](wiki:D) [e](/wiki?name=E+e) [f](/wiki/F) [a](A) `[[G]]` [h](http://h) [i](abcd12)";
    expect(names(text, MARKDOWN)).toEqual(["A", "B", "C?", "D", "E e", "F"]);
  });

  it("reads every form in wiki markup, outside verbatim text", () => {
    const text = "[A] [B|b] [[C]] [wiki:face] [face] [./d] <verbatim>[E]</verbatim> <nowiki>[F]</nowiki>";
    expect(names(text, FOSSIL_WIKI)).toEqual(["A", "B", "C", "face"]);
    expect(names(text, PLAIN_TEXT)).toEqual([]);
  });
});

describe("rewriting them", () => {
  it.each([
    [MARKDOWN, "[[Old]] [[Old#s|x]] [[Older]] Old", "[[New]] [[New#s|x]] [[Older]] Old"],
    [MARKDOWN, '[Old](Old "t") [b](wiki:Old) [c](/wiki/Old)', '[Old](New "t") [b](wiki:New) [c](/wiki?name=New)'],
    [MARKDOWN, "[a][r]\r\n\r\n[r]: Old\r\n", "[a][r]\r\n\r\n[r]: New\r\n"],
    [
      MARKDOWN,
      "`[[Old]]`\n\n    [a](Old)\n\n```\n[[Old]]\n```\n[[Old]]",
      "`[[Old]]`\n\n    [a](Old)\n\n```\n[[Old]]\n```\n[[New]]",
    ],
    [FOSSIL_WIKI, "[Old] [Old | x] <verbatim>[Old]</verbatim>", "[New] [New | x] <verbatim>[Old]</verbatim>"],
    [PLAIN_TEXT, "[Old]", "[Old]"],
  ])("%s: %j", (type, text, expected) => {
    expect(rewritePageLinks(text, type, "Old", "New")).toBe(expected);
  });

  it.each(["face", "a|b]", "Trip (2024) $&", "wp:Foo", "/root", "C#", "100%25", "a & b"])(
    "reaches a page named %j",
    (name) => {
      for (const [type, text] of [
        [MARKDOWN, "[[Old]]"],
        [MARKDOWN, "[[Old|x]]"],
        [MARKDOWN, "[x](Old)"],
        [FOSSIL_WIKI, "[Old]"],
      ]) {
        const rewritten = rewritePageLinks(text, type, "Old", name);
        expect(findPageLinks(rewritten, type), rewritten).toMatchObject([{ name }]);
        expect(findPageLinks(rewritePageLinks(rewritten, type, name, "Old"), type), rewritten).toMatchObject([
          { name: "Old" },
        ]);
      }
    },
  );
});

describe("the plain text of a source", () => {
  it.each([
    [MARKDOWN, "# The *title*\n\nun**bro**ken &amp; [link](http://x)\n\n- a\n- b", "The title\nunbroken & link\na\nb"],
    [FOSSIL_WIKI, "<title>The title</title>\n[P|a]<table><td>b<td>c", "The title\na\nb\nc"],
    ["text/html", "<html><title>The title</title><script>x()</script><body><p>a &lt; b", "a < b"],
  ])("%s", (type, source, text) => {
    expect(plainTextOf(source, type)).toEqual({ title: "The title", text });
  });
});
