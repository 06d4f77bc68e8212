// Finds links to artifacts for Fossil's `backlink` table. It scans instead of rendering, since a push must index
// thousands of texts, and follows Fossil's reading of them, not ours.
import { FOSSIL_WIKI, MARKDOWN } from "./markup-type.ts";

const HASH_TARGET = /^(?:\/info\/)?([0-9a-f]{4,64})$/i;

/** The hash prefixes that a text links to, in lower case. With no type, the text is Fossil wiki. */
export function hashLinks(text: string, mimetype: string = FOSSIL_WIKI): string[] {
  if (!text.includes("[") || (mimetype !== FOSSIL_WIKI && mimetype !== MARKDOWN)) {
    return [];
  }
  const targets = mimetype === MARKDOWN ? markdownTargets(text) : wikiTargets(text);
  return targets.flatMap((target) => HASH_TARGET.exec(target)?.[1]?.toLowerCase() ?? []);
}

function wikiTargets(text: string): string[] {
  const targets: string[] = [];
  const tokens = /\[|<(\/?)([a-z][a-z0-9]*)(?:\s[^<>]*)?\/?>/gi;
  const lastClose = text.lastIndexOf("]");
  let literalUntil: string | undefined;
  for (let token = tokens.exec(text); token !== null && token.index < lastClose; token = tokens.exec(text)) {
    const element = token[2]?.toLowerCase();
    if (literalUntil !== undefined) {
      literalUntil = token[1] === "/" && element === literalUntil ? undefined : literalUntil;
    } else if (element === undefined) {
      tokens.lastIndex = text.indexOf("]", token.index);
      const [target = ""] = text.slice(token.index + 1, tokens.lastIndex).split("|", 1);
      targets.push(target.trimEnd());
    } else if (token[1] === "" && (element === "verbatim" || element === "nowiki")) {
      literalUntil = element;
    }
  }
  return targets;
}

function markdownTargets(source: string): string[] {
  const definitions = new Map<string, string>();
  const text = withoutCode(source).replace(/^ {0,3}\[([^[\]\n]+)\]:[ \t]*<?([^\s>]+).*$/gm, (_, label, target) => {
    definitions.set(label.toLowerCase(), target);
    return "";
  });
  const links = /(?<![!\\])\[((?:[^[\]]|\[[^[\]]*\])*)\](?:\s?\(\s*<?([^\s()<>[]+)|\s?\[([^[\]]*)\])?/g;
  return [...text.matchAll(links)].map(
    ([, label = "", target, reference]) => target ?? definitions.get((reference || label).toLowerCase()) ?? "",
  );
}

function withoutCode(text: string): string {
  let isFenced = false;
  let isIndented = false;
  let previous = "";
  const prose = text.split("\n").filter((line) => {
    const isFence = /^ {0,3}(```|~~~)[^`]*$/.test(line);
    isFenced = isFenced !== isFence;
    isIndented = /^( {4}|\t)/.test(line) && (isIndented || previous.trim() === "");
    previous = line;
    return !isFence && !isFenced && !isIndented;
  });
  return prose.join("\n").replace(/(?<!`)(`{1,3})[^`]+\1/g, "");
}
