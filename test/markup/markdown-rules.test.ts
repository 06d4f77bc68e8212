import fc from "fast-check";
import { getDefaults, Lexer, Tokenizer } from "marked";
import { expect, it } from "vitest";
import { COMMON_PUNCTUATION, hasRarePunctuation } from "../../src/markup/markdown/punctuation.ts";
import { quickRules } from "../../src/markup/markdown/rules.ts";
import { propertyRuns } from "../support/property.ts";

const PIECES = [
  ...["\n", "\n", "\n", "\n\n", " ", "  ", "    ", "\t", "a", "b c", "é", "—", "→", "«", "😀", "\u00a0", "!", "\\"],
  ...["*", "**", "_", "__", "~~", "`", "```", "~~~", "-", "- ", "---", "=", "===", "1. ", "> ", "# ", "|", "-|-", ":-"],
  ...[
    "<div>",
    "</div>",
    "<b>",
    '<a id="a>b">',
    "<a ",
    ">",
    "<!--",
    "-->",
    "[a]",
    "[a]: /u",
    "(/u)",
    "a|b\n",
    "a\n".repeat(31),
  ],
];

function tokensOf(text, chooseRules) {
  const tokenizer = new Tokenizer();
  const lexer = new Lexer({ ...getDefaults(), tokenizer });
  tokenizer.rules = chooseRules(tokenizer.rules, text);
  return JSON.stringify(lexer.lex(text));
}

it("the quick rules give the tokens that marked's own do", () => {
  const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 25, size: "max" }).map((pieces) => pieces.join(""));
  const check = (text) => {
    expect(tokensOf(text, quickRules)).toBe(tokensOf(text, (rules) => rules));
  };
  fc.assert(fc.property(texts, check), propertyRuns(4000));
});

it("every character is punctuation to the short list as it is to Unicode, or else counts as rare", () => {
  const common = new RegExp(`[${COMMON_PUNCTUATION}]`, "u");
  const characters = Array.from({ length: 0x3100 }, (_, code) => String.fromCodePoint(code)).concat("😀", "𝒜");
  const differing = characters.filter((character) => common.test(character) !== /[\p{P}\p{S}]/u.test(character));
  expect(characters.filter(hasRarePunctuation)).toEqual(differing);
});
