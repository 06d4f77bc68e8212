// The reference for writers. Each example is rendered by the real pipeline, so it cannot disagree with it.
import { html } from "../../format/html.ts";
import { FOSSIL_WIKI, MARKDOWN } from "../../format/markup-type.ts";
import type { Page } from "../../skin/page.ts";
import { renderText } from "../render.ts";
import type { Visit } from "../visit.ts";

type Rule = readonly [heading: string, explanation: string, example: string];

const TARGETS =
  "A target may be a URL, a path in this site that starts with /, a relative path that starts with ./ or ../, " +
  "a #fragment, the hash of a check-in, file or ticket, code:name for another site set up as an interwiki, or a page.";

const MATHS: Rule = [
  "Maths",
  "TeX between dollar signs, with no space just inside them. Two signs set it on its own line. Prices stay text.",
  "The area is $\\pi r^2$, at $5 or $6 a slice.\n\n$$\\sum_{k=1}^n k = \\frac{n(n+1)}{2}$$",
];

const MACROS: Rule = [
  "Macros",
  "{{toc}}, {{include Page}}, {{children}}, {{recent}} and {{backlinks}} are replaced when the page is read. " +
    "A macro in code, or one that this site does not have, stays as typed.",
  "<code>{{toc}}</code> and {{unknown macro}}",
];

const DIAGRAMS =
  "Pikchr, which may be followed by center, indent, float-left, float-right, toggle, source or source-inline.";
const DIAGRAM = 'box "draft" fit; arrow; box "page" fit';

const MARKDOWN_RULES: readonly Rule[] = [
  [
    "Text",
    "Markdown here is CommonMark with GitHub's additions. A blank line starts a paragraph, and a backslash keeps a mark as it is.",
    "*Emphasis*, **strong**, ~~struck~~, `code` and \\*stars\\*.\n\n> A quotation.",
  ],
  [
    "Headings",
    "Each can be linked to by its words. A long page gets a table of contents.",
    "### Set up\n\n[Go there](#set-up)",
  ],
  ["Lists", "Indent an item to nest it.", "1. First\n2. Second\n   - Inside\n\n- [x] Done\n- [ ] To do"],
  [
    "Pages",
    "Double brackets link to a wiki page, and mark one that does not exist yet.",
    "[[Trip notes]] or [[Trip notes|our trip]]",
  ],
  [
    "Links and images",
    `${TARGETS} A bare name means a page if that exists; wiki:Name always does. Start with ! to show an image.`,
    "[The timeline](/timeline), [a day](2024-01-02), [a page](wiki:Plans) and https://fossil-scm.org",
  ],
  ["Code", "Name the language to have it coloured.", '```c\nint main(void) { return puts("hi"); }\n```'],
  [
    "Tables",
    "Colons in the second row align a column.",
    "| Item | Cost |\n| ---- | ---: |\n| Tea  |    3 |\n| Cake |   12 |",
  ],
  [
    "Footnotes",
    "Give a note a label, or write it in place.",
    "One claim[^a] and another(^In place.)\n\n[^a]: By label.",
  ],
  ["Diagrams", DIAGRAMS, `\`\`\`pikchr\n${DIAGRAM}\n\`\`\``],
  MATHS,
  MACROS,
  [
    "HTML",
    "Tags for text, tables and media work. Others are shown as text, and scripts never run.",
    "<details><summary>More</summary>\nPress <kbd>Enter</kbd>.\n</details>",
  ],
  ["Front matter", "A leading block of YAML is not shown. Its title is used.", "---\ntitle: Plans\n---\nThe text."],
];

const WIKI_RULES: readonly Rule[] = [
  [
    "Paragraphs",
    "A blank line starts a paragraph. One that starts with a gap, which is two spaces or a tab, is indented.",
    "First paragraph.\n\n  An indented one.",
  ],
  [
    "Lists",
    "An item has a gap on each side of *, # or a number. These lists do not nest; those in HTML do.",
    "  *  Eggs\n  *  Milk\n\n  #  Whisk\n  #  Bake\n\n  7.  Serve",
  ],
  [
    "Links",
    `${TARGETS} Write wiki:Name for a page whose name looks like a hash, and &#91; for a bracket.`,
    "[Trip notes], [/timeline | the timeline], [https://fossil-scm.org | Fossil] and &#91;no link]",
  ],
  [
    "HTML",
    "Emphasis, headings, tables and images are written in HTML. A tag that is not allowed is shown as text.",
    "<h3>Costs</h3>\n<b>Bold</b> and <i>italic</i>.\n<table><tr><th>Tea<td>3</table>",
  ],
  [
    "Verbatim text",
    "Nothing inside is markup. A type colours it, and the word links keeps links working. <verbatim-x> ends only at </verbatim-x>.",
    '<verbatim type="c">\nif (a[0] < b) return;\n</verbatim>',
  ],
  ["Turning the rules off", "Inside nowiki, only HTML counts.", "<nowiki>[Not a link], but <b>bold</b></nowiki>"],
  ["Diagrams", DIAGRAMS, `<verbatim type="pikchr">\n${DIAGRAM}\n</verbatim>`],
  MATHS,
  MACROS,
];

/** /md_rules */
export function showMarkdownRules(visit: Visit): Page {
  return rulesPage(visit, "Markdown", MARKDOWN, MARKDOWN_RULES);
}

/** /wiki_rules */
export function showWikiRules(visit: Visit): Page {
  return rulesPage(visit, "Fossil wiki markup", FOSSIL_WIKI, WIKI_RULES);
}

function rulesPage(visit: Visit, title: string, mimetype: string, rules: readonly Rule[]): Page {
  const sections = rules.map(
    ([heading, explanation, text]) => html`<h2>${heading}</h2>
<p>${explanation}</p>
<div class="markup-example"><pre>${text}</pre>${renderText(visit, { text, mimetype, place: "wiki" }).body}</div>`,
  );
  return {
    title,
    body: html`${sections}`,
    feature: "wiki",
    actions: [
      { label: "Markdown", href: visit.urls.to("/md_rules"), isCurrent: mimetype === MARKDOWN },
      { label: "Fossil wiki", href: visit.urls.to("/wiki_rules"), isCurrent: mimetype === FOSSIL_WIKI },
    ],
  };
}
