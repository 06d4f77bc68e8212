// Reading the sanitiser's output. There every attribute is double-quoted, and `<` and `>` occur only around tags, so
// plain patterns are exact.

const CHARACTERS: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'" };

export function unescapeHtml(html: string): string {
  return html.replace(/&(amp|lt|gt|quot|#39);/g, (entity, name: string) => CHARACTERS[name] ?? entity);
}

/** The value of an attribute in an opening tag. */
export function attributeOf(tag: string, name: string): string | undefined {
  const opening = ` ${name}="`;
  for (const [pair] of tag.matchAll(/ [\w:-]+="[^"]*"/g)) {
    if (pair.startsWith(opening)) {
      return unescapeHtml(pair.slice(opening.length, -1));
    }
  }
  return undefined;
}

/** The words of a phrase, on one line. */
export function textOf(html: string): string {
  const bare = html.replace(/<br \/>/g, " ").replace(/<[^<>]*>/g, "");
  return unescapeHtml(bare).replace(/\s+/g, " ").trim();
}
