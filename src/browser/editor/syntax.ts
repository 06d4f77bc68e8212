// How each markup writes the things that the editor inserts.

/** What goes before and after the selection. */
export type Wrap = readonly [string, string];

export interface Format {
  readonly wrap: Wrap;
  /** Applies to each whole line of the selection. */
  readonly isByLine?: boolean;
  /** Stands apart from the text around it. */
  readonly isBlock?: boolean;
  /** Stands in for an empty selection. */
  readonly sample: string;
}

export type Tool =
  "heading" | "bold" | "italic" | "code" | "link" | "quote" | "bullets" | "numbers" | "block" | "table";

export interface Syntax {
  readonly formats: Readonly<Record<Tool, Format>>;
  pageLink(name: string): string;
  fileLink(name: string, url: string, isImage: boolean): string;
}

const markdown: Syntax = {
  formats: {
    heading: { wrap: ["## ", ""], isByLine: true, sample: "Heading" },
    bold: { wrap: ["**", "**"], sample: "bold text" },
    italic: { wrap: ["_", "_"], sample: "italic text" },
    code: { wrap: ["`", "`"], sample: "code" },
    link: { wrap: ["[", "](https://)"], sample: "label" },
    quote: { wrap: ["> ", ""], isByLine: true, sample: "Quotation" },
    bullets: { wrap: ["- ", ""], isByLine: true, sample: "Item" },
    numbers: { wrap: ["1. ", ""], isByLine: true, sample: "Item" },
    block: { wrap: ["```\n", "\n```"], isBlock: true, sample: "code" },
    table: { wrap: ["| ", " | Column |\n| --- | --- |\n| Cell | Cell |"], isBlock: true, sample: "Column" },
  },
  pageLink: (name) => `[[${name}]]`,
  fileLink: (name, url, isImage) => `${isImage ? "!" : ""}[${name.replace(/[[\]\\*_`<]/g, "\\$&")}](${url})`,
};

const fossilWiki: Syntax = {
  formats: {
    heading: { wrap: ["<h2>", "</h2>"], isByLine: true, sample: "Heading" },
    bold: { wrap: ["<b>", "</b>"], sample: "bold text" },
    italic: { wrap: ["<i>", "</i>"], sample: "italic text" },
    code: { wrap: ["<code>", "</code>"], sample: "code" },
    link: { wrap: ["[https://|", "]"], sample: "label" },
    quote: { wrap: ["<blockquote>", "</blockquote>"], isBlock: true, sample: "Quotation" },
    bullets: { wrap: ["  *  ", ""], isByLine: true, sample: "Item" },
    numbers: { wrap: ["  #  ", ""], isByLine: true, sample: "Item" },
    block: { wrap: ["<verbatim>\n", "\n</verbatim>"], isBlock: true, sample: "code" },
    table: {
      wrap: ["<table>\n<tr><th>", "</th><th>Column</th></tr>\n<tr><td>Cell</td><td>Cell</td></tr>\n</table>"],
      isBlock: true,
      sample: "Column",
    },
  },
  pageLink: (name) => `[${name}]`,
  fileLink(name, url, isImage) {
    const label = name.replace(/[&<>"[\]]/g, (mark) => `&#${mark.charCodeAt(0)};`);
    return isImage ? `<img src="${url}" alt="${label}">` : `[${url}|${label}]`;
  },
};

/** Undefined for plain text, and for files of other types. */
export function syntaxOf(mimetype: string): Syntax | undefined {
  return { "text/x-markdown": markdown, "text/x-fossil-wiki": fossilWiki }[mimetype];
}
