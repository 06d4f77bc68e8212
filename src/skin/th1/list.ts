import { BoundedMap } from "../../format/bounded-map.ts";
import { fail, intercept } from "./signal.ts";
import { endOfWord, isSpace, parseWord } from "./syntax.ts";

const CHARACTERS_KEPT = 200_000;
const lists = new BoundedMap<string, readonly string[]>(CHARACTERS_KEPT, (_, text) => text.length + 1);

export function parseList(text: string): readonly string[] {
  return lists.remember(text, () => {
    const items: string[] = [];
    const signal = intercept(() => {
      for (let at = 0; at < text.length; ) {
        if (isSpace(text[at] ?? "")) {
          at++;
        } else {
          const end = endOfWord(text, at);
          items.push(parseWord(text.slice(at, end), true).join(""));
          at = end;
        }
      }
    });
    return signal === undefined ? items : fail(`Expected list, got: "${text}"`);
  });
}

export function isList(text: string): boolean {
  return intercept(() => parseList(text)) === undefined;
}

export function formatList(items: readonly string[]): string {
  return items.map(formatItem).join(" ");
}

function formatItem(item: string): string {
  if (item.includes("\\") || !hasBalancedBraces(item)) {
    return item.replace(/[\s"[\];{}\\]/g, "\\$&");
  }
  return item === "" || /[\s"[\];{]/.test(item) ? `{${item}}` : item;
}

function hasBalancedBraces(item: string): boolean {
  let depth = 0;
  for (let at = 0; at < item.length && depth >= 0; at++) {
    depth += item[at] === "{" ? 1 : item[at] === "}" ? -1 : 0;
  }
  return depth === 0;
}
