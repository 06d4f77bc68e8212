// Emphasis depends on the punctuation beside it, so marked's patterns name all of Unicode's, many times over. V8 takes
// several milliseconds to read and compile those. Most texts need only a short list.

export const ALL_PUNCTUATION = String.raw`\p{P}\p{S}`;
/** ASCII's, and dashes, quotation marks and arrows. */
export const COMMON_PUNCTUATION = String.raw`!-\x2f:-@\x5b-\x60\x7b-~\u2010-\u2027\u2190-\u21ff`;

const UNCOMMON = new RegExp(String.raw`[^\s\w${COMMON_PUNCTUATION}]+`, "g");

export function hasRarePunctuation(text: string): boolean {
  const others = text.match(UNCOMMON);
  return others !== null && new RegExp(`[${ALL_PUNCTUATION}]`, "u").test(others.join(""));
}

/** The patterns may come with either list, since the build gives marked the short one. */
export function withPunctuation<Name extends string>(
  patterns: Record<Name, RegExp>,
  list: "common" | "all",
): Record<Name, RegExp> {
  const [unwanted, wanted] =
    list === "all" ? [COMMON_PUNCTUATION, ALL_PUNCTUATION] : [ALL_PUNCTUATION, COMMON_PUNCTUATION];
  const changed = { ...patterns };
  for (const [name, { source, flags }] of Object.entries<RegExp>(patterns)) {
    if (source.includes(unwanted)) {
      changed[name as Name] = new RegExp(source.replaceAll(unwanted, wanted), flags);
    }
  }
  return changed;
}
