import fc from "fast-check";
import sanitizeHtml from "sanitize-html";
import { describe, expect, it } from "vitest";
import { VOID_TAGS } from "../../src/markup/allowed.ts";
import { formatComment } from "../../src/markup/comment.ts";
import { parseFossilWiki } from "../../src/markup/fossil-wiki/parse.ts";
import { sanitize } from "../../src/markup/sanitize.ts";
import { fossilWiki, LINKS, markdown } from "../support/markup.ts";
import { propertyRuns } from "../support/property.ts";

const PIECES = [
  ..."<>\"'&[]()|`*=/ \n\t$".split(""),
  ...["\n\n", "  *  ", "  1.  ", "[[", "]]", "](", "[^a]", "[^a]: ", "{{", "}}", "<!--", "-->", "M", "152dcfc8", "wp:"],
  ..."a b p li ul table td tr pre h1 div svg text script style textarea iframe nowiki verbatim title form"
    .split(" ")
    .flatMap((tag) => [`<${tag}>`, `</${tag}>`, `<${tag} `]),
  ...["onclick=x ", "href=", "src=", "javascript:x", "java&#9;script:x", "&#106;avascript:x", "style=position:fixed "],
  ...['<a data-link="wiki" data-target="', '<a data-link=markdown href="', '<pre data-pikchr="', '<span data-math="'],
];
const texts = fc
  .array(fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...PIECES) }, fc.string()), { maxLength: 40, size: "max" })
  .map((pieces) => pieces.join(""));

/** Read by an HTML parser, it has nothing that could run or cover the page. */
function expectHarmless(html) {
  sanitizeHtml(html, {
    onOpenTag(tag, attributes) {
      expect(tag).not.toMatch(/^(?:script|style|textarea|iframe|form|title|object|embed|base|link|meta)$/);
      expect(Object.keys(attributes).filter((name) => name.startsWith("on"))).toEqual([]);
      expect(attributes.style ?? "").not.toMatch(/(?:^|;)\s*position\s*:/);
      for (const address of [attributes.href, attributes.src].filter((value) => URL.canParse(value ?? ""))) {
        expect(new URL(address).protocol).not.toBe("javascript:");
      }
    },
  });
}

function expectBalanced(html) {
  const open = [];
  for (const [, slash, tag] of html.matchAll(/<(\/?)(\w+)/g)) {
    if (slash) {
      expect(open.pop()).toBe(tag);
    } else if (!VOID_TAGS.includes(tag)) {
      open.push(tag);
    }
  }
  expect(open).toEqual([]);
}

describe("the sanitiser", () => {
  it.each([
    ["List<String> in <path>", "List&lt;String&gt; in &lt;path&gt;"],
    ['<a href="javascript:x" onclick="y">a', "<a>a</a>"],
    ['<p style="color:red;position: fixed;background:url(x)">', '<p style="color:red"></p>'],
    ['<input type="password" name="p">', '<input disabled type="checkbox" aria-label="To do" />'],
    ['<svg><path d="M0 0" onload="x"/></svg>', '<svg><path d="M0 0"></path></svg>'],
    ["</div><details open><summary>a", "<details open><summary>a</summary></details>"],
  ])("%s", (html, expected) => {
    expect(sanitize(html)).toBe(expected);
  });

  it("only balances what is trusted", () => {
    expect(sanitize('<form onsubmit="x"><script>a<b</script>', true)).toBe(
      '<form onsubmit="x"><script>a<b</script></form>',
    );
  });
});

describe("for any text", () => {
  it("the sanitiser's output is harmless and balanced", () => {
    const check = (text) => {
      expectHarmless(sanitize(text));
      expectBalanced(sanitize(text));
    };
    fc.assert(fc.property(texts, check), propertyRuns());
  });

  it("the wiki parser closes every tag that it opens", () => {
    const modes = fc.constantFrom("page", "html", "comment", "links");
    fc.assert(
      fc.property(texts, modes, (text, mode) => expectBalanced(parseFossilWiki(text, mode))),
      propertyRuns(),
    );
  });

  it("the wiki parser keeps every word, in order", () => {
    const layout = fc.constantFrom(
      " ",
      "\n",
      "\n\n",
      "\n  *  ",
      "\n\n  ",
      "<b>",
      "</b>",
      "<td>",
      "<table>",
      "<li>",
      "<verbatim>",
      "</verbatim>",
      "<nowiki>",
      " [ ",
      " ] ",
      " & ",
      " < ",
    );
    const check = (gaps) => {
      const words = gaps.map((_, index) => `w${index}`);
      const html = fossilWiki(gaps.map((gap, index) => gap + words[index]).join(""));
      expect(html.match(/w\d+/g) ?? []).toEqual(words);
    };
    fc.assert(fc.property(fc.array(layout, { maxLength: 40, size: "max" }), check), propertyRuns());
  });

  it("a page in either language, and a comment, is harmless once its links are filled in", () => {
    const check = (text) => {
      for (const html of [
        markdown(text),
        fossilWiki(text),
        formatComment(text, false, LINKS),
        formatComment(text, true, LINKS),
      ]) {
        expectHarmless(html);
      }
    };
    fc.assert(fc.property(texts, check), propertyRuns());
  });
});
