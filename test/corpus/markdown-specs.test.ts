// The examples of the CommonMark and GFM specifications, through the whole pipeline.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { sanitize } from "../../src/markup/sanitize.ts";
import { Urls } from "../../src/web/urls.ts";
import { corpusFile } from "../support/corpus.ts";
import { markdown } from "../support/markup.ts";

/** The examples whose result one of the extensions changes, by specification. */
const EXTENDED = {
  "commonmark.0.31.2.json": {
    "a target with spaces is a link, or names a page": [195, 488],
    "a fence is quoted by its first line": [237],
    "an empty label shows the target": [484],
    "[[Page]]": [548, 590],
    "GFM links bare addresses": [602, 608, 611, 612],
  },
  "gfm.0.29.json": {},
};

const links = { urls: new Urls("http://site.test", ""), self: "", hasPage: () => false };

/** Without anchors, colours, and white space between tags. */
function essentials(html) {
  return html
    .replace(/<a class="anchor"[^>]*><\/a>/g, "")
    .replace(/(<h\d) id="[^"]*"/g, "$1")
    .replace(/(?<=<code class="language-[^>]*>).*?(?=<\/code>)/gs, (code) => code.replace(/<\/?span[^>]*>/g, ""))
    .replace(/&#(?:39|x27);/g, "'")
    .replaceAll("&quot;", '"')
    .replace(/(?<=<p>(?:(?!<\/p>).)*) \n/gs, "\n")
    .replace(/\s*(<\/?(?:p|li|ul|ol|blockquote|table|thead|tbody|tr|td|th|div|hr|br|h\d)\b[^>]*>)\s*/g, "$1")
    .trim();
}

describe.each(Object.entries(EXTENDED))("%s", (file, extensions) => {
  it("passes the examples that marked passes, but for those that an extension changes", () => {
    const examples = JSON.parse(readFileSync(corpusFile(file), "utf8")).filter(({ shouldFail }) => !shouldFail);
    const differing = examples.filter(
      (example) => essentials(markdown(example.markdown, { links })) !== essentials(sanitize(example.html)),
    );
    const expected = Object.values(extensions).flat();
    expect(examples.length).toBeGreaterThan(20);
    expect(differing.map(({ example }) => example)).toEqual(expected.sort((a, b) => a - b));
  });
});
