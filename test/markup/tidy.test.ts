import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MAX_MARKUP_DEPTH } from "../../src/format/limits.ts";
import { BLOCK_TAGS, INLINE_TAGS, MAX_ELEMENTS, VOID_TAGS } from "../../src/markup/allowed.ts";
import { sanitizeFully } from "../../src/markup/sanitize.ts";
import { copyIfTidy } from "../../src/markup/tidy.ts";
import { propertyRuns } from "../support/property.ts";

const TAGS = [...INLINE_TAGS, ...BLOCK_TAGS];

const mostly = (usual, odd) => fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...usual) }, fc.constantFrom(...odd));
const joined = (piece, maxLength) => fc.array(piece, { maxLength }).map((pieces) => pieces.join(""));

const text = mostly(
  ["a", " ", "\n", "é", '"', "'", "=", "/", ";", "amp;", "&amp;", "&lt;", "&quot;", "&#39;", "&nbsp;", "<!-- a -->"],
  ["<", ">", "&", "&#", "&am", "&copy", "&copy;", "&#60;", "\0", "\r", "<!-->", "<!-- --!> -->", "</p>", "</br>"],
);
const value = joined(
  mostly(
    ["a", "1", "/", "#", "?", ".", "%", "-", " ", "https://", "&amp;", "&#39;", "&#91;", "color:red", ";"],
    [
      '"',
      "'",
      "<",
      ">",
      "&",
      "&quot;",
      "&#58;",
      ":",
      "\t",
      "\n",
      "\\",
      "javascript:",
      "position:fixed",
      "url(",
      " id=",
    ],
  ),
  3,
);
const attribute = fc
  .tuple(
    mostly([" ", "\n", "  "], ["", "\t", "/"]),
    mostly(["id", "class", "title", "alt", "cite", "style", "href", "src"], ["onclick", "srcset", "ID", "constructor"]),
    mostly(['"', "'"], [""]),
    value,
  )
  .map(([gap, name, quote, typed]) => `${gap}${name}=${quote}${typed}${quote}`);
const tagName = fc.oneof(
  mostly(["p", "a", "b", "div", "img", "br", "h2", "pre"], ["script", "svg", "input", "title", "P", "constructor"]),
  fc.constantFrom(...TAGS),
);
const element = (tag, attributes, content, end = ">") =>
  `<${tag}${attributes}${end}${content}${VOID_TAGS.includes(tag) ? "" : `</${tag}>`}`;
const { fragment } = fc.letrec((tie) => ({
  fragment: joined(fc.oneof({ maxDepth: 3 }, text, tie("element")), 3),
  element: fc
    .tuple(tagName, joined(attribute, 2), tie("fragment"), mostly([">"], [" >", "/>", " />", ""]))
    .map((parts) => element(...parts)),
}));

/** Whether it was copied. */
function expectSameAsSanitiser(html) {
  const copy = copyIfTidy(html);
  if (copy !== undefined) {
    expect(copy).toBe(sanitizeFully(html, false));
    expect(copy).toBe(sanitizeFully(html, true));
  }
  return copy !== undefined;
}

describe("tidy HTML", () => {
  it.each([
    ["<p>It&#39;s &quot;a&quot; &lt;b&gt;<br></p>", `<p>It's "a" &lt;b&gt;<br /></p>`],
    ["<a\nhref='/a?b&amp;c' id=d>e</a><!-- f -->", '<a href="/a?b&amp;c" id="d">e</a>'],
    ['<ul><li style="color:red" id="a">b</li></ul>', '<ul><li style="color:red" id="a">b</li></ul>'],
  ])("is copied in the sanitiser's spelling: %s", (html, expected) => {
    expect(copyIfTidy(html)).toBe(expected);
    expectSameAsSanitiser(html);
  });

  it.each([
    "<script>a</script>",
    '<b onclick="a">b</b>',
    '<a href="javascript:a">b</a>',
    '<a href="java&#115;cript:a">b</a>',
    '<a href=" javascript:a">b</a>',
    '<b title="&quot; onclick=&quot;a">b</b>',
    "<b title='\" onclick=\"a'>b</b>",
    '<p style="position:fixed">a</p>',
    '<b id="a" id="b">c</b>',
    "<b>a",
    "a</b>",
    "<b/>a</b>",
    "<b><i>a</b></i>",
    "&<!-- a -->lt;",
  ])("is not %s", (html) => {
    expect(copyIfTidy(html)).toBeUndefined();
  });

  it("is within the sanitiser's limits", () => {
    const nested = (depth) => "<b>".repeat(depth) + "</b>".repeat(depth);
    expect(expectSameAsSanitiser(nested(MAX_MARKUP_DEPTH))).toBe(true);
    expect(copyIfTidy(nested(MAX_MARKUP_DEPTH + 1))).toBeUndefined();
    expect(copyIfTidy("<br>".repeat(MAX_ELEMENTS + 1))).toBeUndefined();
  });

  it("has no tag directly inside one that it would end", () => {
    const settings = { li: ["<ul>", "</ul>"], dt: ["<dl>", "</dl>"], rt: ["<ruby>", "</ruby>"] };
    Object.assign(settings, { dd: settings.dt, rp: settings.rt, tr: ["<table>", "</table>"] });
    Object.assign(settings, { thead: settings.tr, tbody: settings.tr, tfoot: settings.tr });
    Object.assign(settings, { td: ["<table><tr>", "</tr></table>"], th: ["<table><tr>", "</tr></table>"] });
    const pairs = TAGS.flatMap((outer) =>
      TAGS.map((inner) => (settings[outer] ?? ["", ""]).join(element(outer, "", element(inner, "", "a")))),
    );
    expect(pairs.filter(expectSameAsSanitiser).length).toBeGreaterThan(pairs.length / 2);
  });

  it("comes out as the sanitiser would have made it, whatever it is", () => {
    const copied = fc.sample(fragment, propertyRuns(4000)).filter(expectSameAsSanitiser);
    expect(copied.filter((html) => html.includes("=")).length).toBeGreaterThan(100);
  });
});
