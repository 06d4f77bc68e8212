import { describe, expect, it } from "vitest";
import { formatComment } from "../../src/markup/comment.ts";
import { fossilWiki, LINKS } from "../support/markup.ts";

const inline = (text) => fossilWiki(text).replace(/^<p>|<\/p>$/g, "");
const missing = (name, label) =>
  `<a href="/code/wiki?name=${name}" class="missing" title="This page does not exist">${label}</a>`;

describe("blocks", () => {
  it.each([
    ["a\nb\n \nc", "<p>a\nb</p><p>c</p>"],
    ["x\n  *  a\nmore\n      *  b\n\ny", "<p>x</p><ul><li>a\nmore</li><li>b</li></ul><p>y</p>"],
    [" * b", "<p> * b</p>"],
    ["\t#\ta\n  3.  b\n  *  c", '<ol><li>a</li><li value="3">b</li></ol><ul><li>c</li></ul>'],
    ["  ind\nmore\n\nout", "<blockquote>ind\nmore</blockquote><p>out</p>"],
    ["<b>a\n\nb</b>", "<p><b>a<br /><br />b</b></p>"],
    ["<li>a<li>b", "<ul><li>a</li><li>b</li></ul>"],
    ["<td>a</b>", "<p>a</p>"],
    ["<table><td>a<td><i>b<tr><th>c</table>", "<table><tr><td>a</td><td><i>b</i></td></tr><tr><th>c</th></tr></table>"],
    ["<nowiki>[M]\n\n<b>x</b></nowiki>", "<p>[M]\n<b>x</b></p>"],
    ["<pre>\n a\n\n  *  [M]</pre>", '<pre>\n a\n\n  *  <a href="/code/wiki?name=M">M</a></pre>'],
    ["<verbatim>\n[M] <b>&amp;</verbatim>", '<pre class="verbatim">[M] &lt;b&gt;&amp;amp;</pre>'],
    ["<verbatim-x1></verbatim></verbatim-x1>", '<pre class="verbatim">&lt;/verbatim&gt;</pre>'],
    ["<verbatim links>[M]<b></verbatim>", '<pre class="verbatim">[<a href="/code/wiki?name=M">M</a>]&lt;b&gt;</pre>'],
  ])("%j", (text, expected) => {
    expect(fossilWiki(text)).toBe(expected);
  });

  it("colours typed verbatim text, and draws diagrams and maths", () => {
    expect(fossilWiki("<verbatim type=c>int a;</verbatim>")).toContain('<span class="hljs-type">int</span>');
    expect(fossilWiki('<verbatim type="pikchr indent">box</verbatim>')).toMatch(/pikchr-wrapper indent.*<svg/);
    expect(fossilWiki("$x^2$ <tt>$y$</tt>")).toMatch(/<math.*<tt>\$y\$<\/tt>/);
  });

  it("gives each link in verbatim text one pair of brackets", () => {
    const html = fossilWiki("<verbatim links>[M] [152dcfc8] [abcdef12]</verbatim>");
    expect(html.replace(/<[^>]*>/g, "")).toBe("[M] [152dcfc8] [abcdef12]");
    expect(html).toContain('<a href="/code/info/152dcfc8">[152dcfc8]</a>');
  });

  it("keeps only tags under wiki-use-html", () => {
    expect(fossilWiki("[M]\n\n  *  <b onclick=x>a", { isHtmlOnly: true })).toBe("[M]\n\n  *  <b>a</b>");
  });
});

describe("text and links", () => {
  it.each([
    ["&copy; &#65; &#x41; a&b", "© A &amp;#x41; a&amp;b"],
    ["<script>x</script><!-- c -->", "&lt;script&gt;x&lt;/script&gt;&lt;!-- c --&gt;"],
    ['<A HREF="/x" onclick="y">a</A><img src="/y">', '<a href="/x">a</a><img src="/code/y" />'],
    ["[https://a.test/?b&c | <b>d</b><hr>]", '<a href="https://a.test/?b&amp;c"><b>d</b> </a>'],
    ["[mailto:a@b.example]", '<a href="mailto:a@b.example">a@b.example</a>'],
    [
      "[/timeline|t] [./a.md|a] [#b|b]",
      '<a href="/code/timeline">t</a> <a href="./a.md">a</a> <a href="/code/here#b">b</a>',
    ],
    ["[152dcfc8|lab]", '<a href="/code/info/152dcfc8">[lab]</a>'],
    ["[c105ed00]", '<a href="/code/info/c105ed00"><span class="wikiTagCancelled">[c105ed00]</span></a>'],
    ["[face]", '<span class="brokenlink">[face]</span>'],
    ["[wiki:face]", missing("face", "face")],
    ["[No Page]", missing("No+Page", "No Page")],
    ["[zz:Foo]", missing("zz%3AFoo", "Foo")],
    ["[bad:Foo]", missing("bad%3AFoo", "Foo")],
    ["[wp:/p]", '<a href="https://w.example/p">wp:/p</a>'],
    ["[wp:abcd12]", '<a href="https://w.example/info/abcd12">abcd12</a>'],
    ["[ M ] a[ M ] [M", '<span class="brokenlink">[ M ]</span> a[ M ] [M'],
    ["[[M|m]]", '<a href="/code/wiki?name=M">m</a>'],
  ])("%s", (text, expected) => {
    expect(inline(text)).toBe(expected);
  });
});

describe("a check-in comment", () => {
  it.each([
    ["Fix [152dcfc8] in [M]", 'Fix <a href="/code/info/152dcfc8">[152dcfc8]</a> in <a href="/code/wiki?name=M">M</a>'],
    ["[No Page] a[i] [zz:a] [deadbeef|x]", "[No Page] a[i] [zz:a] [deadbeef|x]"],
    ["[2024-01-02]", '<a href="/code/timeline?c=2024-01-02">2024-01-02</a>'],
    ["a < b & <b onclick=x>c<table>", "a &lt; b &amp; <b>c </b>"],
    ["  *  a\n\nb $x$ {{toc}}", "  *  a\n\nb $x$ {{toc}}"],
  ])("%j", (comment, expected) => {
    expect(formatComment(comment, false, LINKS)).toBe(expected);
  });

  it("keeps only its links when it is plain", () => {
    expect(formatComment("<b>&amp; [M|<i>]", true, LINKS)).toBe(
      '&lt;b&gt;&amp;amp; <a href="/code/wiki?name=M">&lt;i&gt;</a>',
    );
  });
});
