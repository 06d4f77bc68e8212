/** Splits off a leading block of YAML, of which only `title` is used. A rule followed by prose is not one. */
export function splitFrontMatter(text: string): { title?: string; body: string } {
  const opening = /^---[ \t]*\n/.exec(text)?.[0];
  const closing = opening === undefined ? null : /\n(?:---|\.\.\.)[ \t]*(?:\n|$)/.exec(text);
  if (opening === undefined || closing === null) {
    return { body: text };
  }
  const lines = text.slice(opening.length, closing.index).split("\n");
  const isField = (line: string): boolean => /^["']?[\p{L}\d_][\p{L}\d_ .-]*["']?:(?:\s|$)/u.test(line);
  if (!lines.some(isField) || !lines.every((line) => isField(line) || /^(?:[\s#\]}]|- |$)/.test(line))) {
    return { body: text };
  }
  return { title: titleIn(lines) || undefined, body: text.slice(closing.index + closing[0].length) };
}

function titleIn(lines: readonly string[]): string {
  const start = lines.findIndex((line) => /^title:/i.test(line));
  if (start < 0) {
    return "";
  }
  const end = lines.findIndex((line, index) => index > start && !/^\s/.test(line));
  const folded = lines.slice(start, end < 0 ? undefined : end).map((line) => line.trim());
  const value = folded.join(" ").slice("title:".length).trim();
  const [, double, single] = /^(?:"(.*)"|'(.*)')(?:\s+#.*)?$/.exec(value.slice(0, 1000)) ?? [];
  const plain = value.replace(/^[>|][+-]? /, "").split(" #")[0] ?? "";
  return double?.replace(/\\(["\\])/g, "$1") ?? single?.replaceAll("''", "'") ?? plain.trim();
}
