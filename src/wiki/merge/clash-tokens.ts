// While texts are merged, a clash that they already hold is one token, so that no edit can cut or nest its markers.
import { type Author, type Clash, formatClash, type Passage, parseClashes } from "./clashes.ts";
import type { Region, Tokens } from "./regions.ts";

/** Beyond two passages, the text around a clash is copied into the others only up to this length in all. */
const MAX_REPEATED_LENGTH = 100_000;

/**
 * The lines of a text that ends with a line break, each with its own. Equal lines, in all the texts that share `known`,
 * become one string, which spares memory and makes them quick to compare.
 */
export function linesOf(text: string, known: Map<string, string>): string[] {
  const lines: string[] = [];
  for (const segment of parseClashes(text)) {
    if (typeof segment !== "string") {
      lines.push(formatClash(segment));
      continue;
    }
    for (let start = 0, end = 0; start < segment.length; start = end) {
      end = segment.indexOf("\n", start) + 1 || segment.length;
      const line = segment.slice(start, end);
      const same = known.get(line);
      if (same === undefined) {
        known.set(line, line);
      }
      lines.push(same ?? line);
    }
  }
  return lines;
}

/** No line or word goes on after a line break. */
export function isClashToken(token: string): boolean {
  return token.startsWith("\n(");
}

/** One flat clash from the two sides of a region. A passage of an earlier clash that one side has done away with goes. */
export function clashOf(region: Region, authorOf: (side: "earlier" | "later") => Author): Clash {
  const [earlier, later] = (["earlier", "later"] as const).map((side) =>
    readings(region[side], () => authorOf(side)),
  ) as [Passage[], Passage[]];
  const texts = (passages: readonly Passage[]): Set<string> => new Set(passages.map(({ text }) => text));
  const former = texts(region.base.some(isClashToken) ? readings(region.base, () => authorOf("earlier")) : []);
  const [inEarlier, inLater] = [texts(earlier), texts(later)];
  const offered = [...earlier, ...later.filter(({ text }) => !inEarlier.has(text))];
  const wanted = offered.filter(({ text }) => !former.has(text) || (inEarlier.has(text) && inLater.has(text)));
  return { passages: wanted.length > 1 ? wanted : offered };
}

/** A side as it would read with each passage of its clash. With several clashes, it is those of the largest. */
function readings(tokens: Tokens, author: () => Author): Passage[] {
  const segments = tokens.some(isClashToken)
    ? tokens.flatMap((token) => (isClashToken(token) ? parseClashes(token) : [token]))
    : [];
  const clashes = segments.filter((segment) => typeof segment !== "string");
  if (clashes.length === 0) {
    const { user, date } = author();
    return [{ user, date, text: tokens.join("") }];
  }
  const largest = clashes.reduce((a, b) => (b.passages.length > a.passages.length ? b : a));
  const repeats = 2 + MAX_REPEATED_LENGTH / tokens.filter((token) => !isClashToken(token)).join("").length;
  return largest.passages.map((passage, index) => {
    const parts = index < repeats ? segments : clashes.filter(({ passages }) => index < passages.length);
    const text = parts.map((part) => (typeof part === "string" ? part : (part.passages[index]?.text ?? ""))).join("");
    return { ...passage, text };
  });
}
