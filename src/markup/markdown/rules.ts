// marked tries each of its patterns at every block, and V8 takes a millisecond or more to compile a large one. These
// rules match exactly what marked's do, but a large pattern is tried only where a glance at the text allows it.
import type { Tokenizer } from "marked";
import { hasRarePunctuation, withPunctuation } from "./punctuation.ts";

type Rules = Tokenizer["rules"];

/** A paragraph that soon ends, with no line that could make it a heading. */
const NOT_UNDERLINED = /^[^\n]*(?:\n(?! {0,3}[=-]+[ \t]*(?:\n|$))[^\n]+){0,30}(?:\n\n|\n?$)/;
/** A second line that could part a table's head from its body. */
const DELIMITER_ROW = /^[^\n]*\n[ |:]*-/;
/** A line that starts with an anchor or the like, and goes on. */
const INLINE_HTML = /^ {0,3}<(?:a|b|i|em|img|code|span)(?: (?:"[^"\n]*"|[^"'<>\n]){0,500})?>[ \t]*\S/;

let common: Rules | undefined;
let complete: Rules | undefined;

export function quickRules(rules: Rules, text: string): Rules {
  if (hasRarePunctuation(text)) {
    complete ??= quicken(rules, "all");
    return complete;
  }
  common ??= quicken(rules, "common");
  return common;
}

/** The first character after the indent that a block may have. */
export function blockStart(source: string): string {
  let index = 0;
  while (index < 3 && source[index] === " ") {
    index++;
  }
  return source.charAt(index);
}

function quicken({ block, inline, other }: Rules, punctuation: "common" | "all"): Rules {
  const spans = withPunctuation(inline, punctuation);
  return {
    block: {
      ...block,
      blockquote: startingWith(">", block.blockquote),
      def: startingWith("[", block.def),
      fences: startingWith("`~", block.fences),
      hr: startingWith("-_*", block.hr),
      html: onlyIf(mayBeHtml, block.html),
      lheading: onlyIf(mayBeUnderlined, block.lheading),
      lheadingAfterDef: onlyIf(mayBeUnderlined, block.lheadingAfterDef),
    },
    inline: { ...spans, emStrongLDelim: startingWith("*_", spans.emStrongLDelim) },
    other: {
      ...other,
      htmlBeginRegex: (indent) => onlyIf(mayBeHtml, other.htmlBeginRegex(indent)),
      tableHeader: onlyIf((source) => DELIMITER_ROW.test(source), other.tableHeader),
      unicodeAlphaNumeric: { test: isAlphanumeric } as RegExp,
    },
  };
}

function isAlphanumeric(character: string): boolean {
  return character < "\x80" ? /[a-zA-Z\d]/.test(character) : /[\p{L}\p{N}]/u.test(character);
}

function mayBeUnderlined(source: string): boolean {
  return !NOT_UNDERLINED.test(source);
}

function mayBeHtml(source: string): boolean {
  return blockStart(source) === "<" && !INLINE_HTML.test(source);
}

function startingWith(characters: string, pattern: RegExp): RegExp {
  return onlyIf((source) => characters.includes(blockStart(source)), pattern);
}

/** marked asks nothing else of these patterns. */
function onlyIf(mayMatch: (source: string) => boolean, pattern: RegExp): RegExp {
  const guarded: Pick<RegExp, "exec" | "test"> = {
    exec: (source) => (mayMatch(source) ? pattern.exec(source) : null),
    test: (source) => mayMatch(source) && pattern.test(source),
  };
  return guarded as RegExp;
}
