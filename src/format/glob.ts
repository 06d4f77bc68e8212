// Fossil's globs are SQLite's: case-sensitive, with `*` crossing slashes, `?`, and `[sets]`.

/** Splits a setting such as `*.md, "my notes/*"` at commas and white space. */
export function parseGlobList(list: string): string[] {
  return [...list.matchAll(/"([^"]*)"|'([^']*)'|([^\s,]+)/g)].map((match) => match[1] ?? match[2] ?? match[3] ?? "");
}

export function matchesGlobList(list: string, text: string): boolean {
  return parseGlobList(list).some((glob) => matchesGlob(glob, text));
}

/** Returns only to the latest `*`, so no pattern takes more than pattern-times-text steps. */
export function matchesGlob(glob: string, text: string): boolean {
  const parts = glob.match(/\[\^?\]?[^\]]*\]|./gsu) ?? [];
  const characters = [...text];
  let part = 0;
  let position = 0;
  let star: { part: number; position: number } | undefined;
  while (position < characters.length) {
    if (parts[part] === "*") {
      part++;
      star = { part, position };
    } else if (matchesOne(parts[part] ?? "", characters[position] ?? "")) {
      part++;
      position++;
    } else if (star === undefined) {
      return false;
    } else {
      part = star.part;
      position = ++star.position;
    }
  }
  return parts.slice(part).every((rest) => rest === "*");
}

function matchesOne(part: string, character: string): boolean {
  if (!part.startsWith("[") || part.length === 1) {
    return part === "?" || part === character;
  }
  const isNegated = part[1] === "^";
  const ranges = [...part.slice(isNegated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu)];
  return ranges.some(([, low = "", high = low]) => character >= low && character <= high) !== isNegated;
}
