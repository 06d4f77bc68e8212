/** Up to this length, the engine's own search is never slow. */
const SHORT_PART = 200;

/** As `text.includes(part)`, but in linear time even if both are long and repeat themselves (Knuth, Morris and Pratt). */
export function contains(text: string, part: string): boolean {
  if (part.length <= SHORT_PART || part.length > text.length) {
    return text.includes(part);
  }
  // For each length matched, the length that still matches if the next character does not.
  const fallbacks = new Int32Array(part.length + 1);
  const advance = (from: number, code: number): number => {
    let matched = from;
    while (matched > 0 && part.charCodeAt(matched) !== code) {
      matched = fallbacks[matched] ?? 0;
    }
    return matched + Number(part.charCodeAt(matched) === code);
  };
  for (let length = 1; length < part.length; length++) {
    fallbacks[length + 1] = advance(fallbacks[length] ?? 0, part.charCodeAt(length));
  }
  let matched = 0;
  for (let index = 0; index < text.length && matched < part.length; index++) {
    matched = advance(matched, text.charCodeAt(index));
  }
  return matched === part.length;
}
