// Reading the sanitiser's output. There every attribute is double-quoted, and `<` and `>` occur only around tags, so
// plain patterns are exact.

const CHARACTERS: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'" };

export function unescapeHtml(html: string): string {
  return html.includes("&")
    ? html.replace(/&(amp|lt|gt|quot|#39);/g, (entity, name: string) => CHARACTERS[name] ?? entity)
    : html;
}

/** The value of an attribute in an opening tag. */
export function attributeOf(tag: string, name: string): string | undefined {
  const opening = ` ${name}=`;
  let start = tag.indexOf('"');
  while (start >= 0) {
    const end = tag.indexOf('"', start + 1);
    if (end < 0) {
      break;
    }
    if (tag.endsWith(opening, start)) {
      return unescapeHtml(tag.slice(start + 1, end));
    }
    start = tag.indexOf('"', end + 1);
  }
  return undefined;
}

/** The words of a phrase, on one line. */
export function textOf(html: string): string {
  const bare = html.replace(/<br \/>/g, " ").replace(/<[^<>]*>/g, "");
  return unescapeHtml(bare).replace(/\s+/g, " ").trim();
}
