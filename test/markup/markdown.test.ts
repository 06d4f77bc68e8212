import { describe, expect, it } from "vitest";
import { MARKDOWN } from "../../src/format/markup-type.ts";
import { makeDraft } from "../../src/markup/pipeline.ts";
import { markdown } from "../support/markup.ts";

const inline = (text, options) => markdown(text, options).replace(/^<p>|<\/p>$/g, "");
const draft = (text, options) => makeDraft(text, { language: MARKDOWN, ...options });
const MISSING = 'class="missing" title="This page does not exist"';

describe("blocks", () => {
  it("starts a list directly after a paragraph's line", () => {
    expect(markdown("Buy:\n- eggs")).toBe("<p>Buy:</p>\n<ul>\n<li>eggs</li>\n</ul>");
  });

  it("reads CRLF as LF", () => {
    const text = "---\ntitle: T\n---\n# A\n\nb[^1]\n\n[^1]: c\n\n```c\nint d;\n```\n";
    expect(draft(text.replaceAll("\n", "\r\n"))).toEqual(draft(text));
  });

  it("colours a fence in a known language, and leaves others", () => {
    expect(markdown("```C++\nint a<b;\n```")).toContain('<span class="hljs-type">int</span> a&lt;b;');
    expect(markdown("```nosuch\nint a;\n```")).toBe('<pre><code class="language-nosuch">int a;\n</code></pre>');
  });

  it("takes a fence that is quoted by its first line alone", () => {
    expect(markdown("> ~~~\n<b>\n~~~\n\nafter")).toMatch(/^<blockquote>\s*<pre><code>&lt;b&gt;\n.*<p>after/s);
  });
});

describe("links", () => {
  it.each([
    ["[x](/wiki?name=A)", '<a href="/code/wiki?name=A">x</a>'],
    ['[a](M "t")', '<a href="/code/wiki?name=M" title="t">a</a>'],
    ["[a](M#s)", '<a href="/code/wiki?name=M#s">a</a>'],
    ["[a](Trip notes)", '<a href="/code/wiki?name=Trip+notes">a</a>'],
    ["[a](Trip%20notes)", '<a href="/code/wiki?name=Trip+notes">a</a>'],
    ["[a](wiki:No Page)", `<a href="/code/wiki?name=No+Page" ${MISSING}>a</a>`],
    ["[a](y.md)", '<a href="y.md">a</a>'],
    ["[a](//other.test/x)", '<a href="//other.test/x">a</a>'],
    ["[a](2024-01-02)", '<a href="/code/timeline?c=2024-01-02">a</a>'],
    ["[a](152dcfc8)", '<a href="/code/info/152dcfc8">[a]</a>'],
    ["[*b*](deadbeef)", "<em>b</em>"],
    ["[](M)", '<a href="/code/wiki?name=M">M</a>'],
    ["[a](WP:Foo)", '<a href="https://w.example/wiki/Foo">a</a>'],
    ["![i](/logo)", '<img src="/code/logo" alt="i" />'],
    ["[M]", "[M]"],
    ["[[M]]", '<a href="/code/wiki?name=M">M</a>'],
    ["[[C#]]", '<a href="/code/wiki?name=C%23">C#</a>'],
    ["[[M#s|*b*]]", '<a href="/code/wiki?name=M#s"><em>b</em></a>'],
    ["[[face]]", `<a href="/code/wiki?name=face" ${MISSING}>face</a>`],
    ["[[a & <b>]]", `<a href="/code/wiki?name=a+%26+%3Cb%3E" ${MISSING}>a &amp; &lt;b&gt;</a>`],
    ["`[[M]]` <code>[[M]]</code>", "<code>[[M]]</code> <code>[[M]]</code>"],
    ["[[1]](./x)", '<a href="./x">[1]</a>'],
    ["if [[ -f x ]]", "if [[ -f x ]]"],
  ])("%s", (text, expected) => {
    expect(inline(text)).toBe(expected);
  });

  it("reads a page link with an escaped bar in a table", () => {
    expect(markdown("| a |\n|---|\n| [[M\\|b]] |")).toContain('<td><a href="/code/wiki?name=M">b</a></td>');
  });

  it.each([
    ["../top.md", "/code/doc/feature/x/top.md"],
    ["c++.md#a", "/code/doc/feature/x/docs/c++.md#a"],
    ["../../../timeline", "/code/timeline"],
    ["$ROOT/timeline", "/code/timeline"],
    ["/doc/$CURRENT/a.md", "/code/doc/feature/x/a.md"],
  ])("resolves %s from a file", (target, href) => {
    const file = { version: "feature/x", path: "docs/a.md" };
    expect(inline(`[t](${target})`, { links: { file } })).toBe(`<a href="${href}">t</a>`);
  });
});

describe("headings", () => {
  it("have distinct ids, and keep one that is given", () => {
    const { headings } = draft('# Set up\n## Set_up!\n## Größe & `x`\n<h3 id="own">A</h3>\n\n# ???');
    expect(headings.map(({ id }) => id)).toEqual(["set-up", "set-up-1", "größe-x", "own", "section"]);
  });

  it("are reached by a link that stays on the page, however its fragment is spelt", () => {
    expect(markdown("## Set up\n[go](#set-up)")).toContain('<a href="/code/here#set-up">go</a>');
    expect(markdown("## a_b & c\n[go](#a_b--c)")).toContain('<a href="/code/here#a-b-c">go</a>');
  });

  it("take no notice of attributes that are shown as code", () => {
    const code = '&lt;a id="set-up" href="#Set-Up"&gt;';
    const html = markdown('## Set up\n\n`<a id="set-up" href="#Set-Up">`');
    expect(html).toContain('<h2 id="set-up">');
    expect(html).toContain(`<code>${code}</code>`);
  });

  it("give a document its title, but stay in a wiki page", () => {
    expect(draft("## A & *b*\ntext", { isDocument: true })).toMatchObject({
      title: "A & b",
      content: "\n<p>text</p>\n",
    });
    expect(draft("# A\ntext").content).toContain("<h1");
  });
});

describe("front matter", () => {
  it("takes the place of a first heading that repeats its title, and of no other", () => {
    expect(draft("---\ntitle: Plan\n---\n# Plan\nbody").content.trim()).toBe("<p>body</p>");
    expect(draft("---\ntitle: Plan\n---\n# Aims\nbody").content).toContain("Aims");
  });

  it.each(["title: It's: here", `title: "It's: here" # note`, "title: 'It''s: here'", "Title: >\n  It's:\n  here"])(
    "is hidden, and gives the title from %j",
    (field) => {
      expect(draft(`---\ntags:\n- a\n${field}\n---\nbody`)).toMatchObject({
        title: "It's: here",
        content: "<p>body</p>\n",
      });
    },
  );

  it("is not a rule followed by a heading", () => {
    expect(markdown("---\nFoo\n---\n")).toMatch(/^<hr \/>\n<h2 id="foo">Foo/);
  });
});

describe("footnotes", () => {
  it("are numbered by first use, with a way back to each", () => {
    const html = markdown("a[^z] b(^in *place*) [c][^z]\n\n[^z]: Last\n    line\n[^unused]: Spare");
    expect(html.match(/id="noteref[^"]*"/g)).toEqual(['id="noteref-1-a"', 'id="noteref-2-a"', 'id="noteref-1-b"']);
    expect(html).toContain('<span class="notescope">c<sup class="noteref"><a href="/code/here#footnote-1-b"');
    expect(html).toMatch(/class="fn-polyref".*Last\nline.*class="fn-monoref".*<em>place.*fn-unreferenced.*Spare/s);
  });

  it("stay as typed when undefined, and may refer to one another", () => {
    expect(inline("[^a-z]")).toMatch(/class="misref".*>\[\^a-z\]</);
    expect(markdown("x[^a]\n\n[^a]: A[^b]\n[^b]: B[^a]").match(/<li /g)).toHaveLength(2);
  });
});

describe("maths", () => {
  it.each(["$x^2$", "($a*b*c$)", "so $$x$$", "$$\na\n- b\n$$", "```math\nx\n```"])("draws %j", (text) => {
    expect(markdown(text)).toMatch(/<math/);
    expect(markdown(text)).not.toMatch(/<em>|<li>/);
  });

  it.each(["$5 and $6", "$5-$10", "5$ or 6$", "$HOME/$USER", "$PATH:$HOME", "$a$b", "$A/$(b)", "use $$ or $$"])(
    "leaves %j alone",
    (text) => {
      expect(inline(text)).toBe(text);
    },
  );

  it("leaves escaped signs and code alone", () => {
    expect(inline("\\$x$ `$y$`")).toBe("$x$ <code>$y$</code>");
  });

  it("names a fault in its place", () => {
    expect(inline("$\\nosuch{<b>}$ after")).toMatch(
      /^<code>\\nosuch\{&lt;b&gt;\}<\/code>.*cannot be drawn.*nosuch.* after$/,
    );
  });
});

describe("diagrams", () => {
  it("are drawn for light and dark, with their modifiers and source", () => {
    const html = markdown('```pikchr center source nosuch\nbox "<a & b>"\n```');
    expect(html).toMatch(
      /^<div class="pikchr-wrapper center source">.*<svg.*stroke:light-dark\(rgb\(0,0,0\),rgb\(255/s,
    );
    expect(html).toContain('<details open><summary>Source</summary><pre class="pikchr-src">box "&lt;a &amp; b&gt;"');
    expect(html).not.toContain("<a ");
  });

  it("name a fault and its line, and leave the next one whole", () => {
    const html = markdown("```pikchr\nbox\nbox nosuch\n```\n```pikchr\ncircle\n```");
    expect(html).toMatch(/cannot be drawn: .*on line 2.*<circle/s);
  });
});
