// What Shale's Markdown has beyond CommonMark and GFM.
import type { Lexer, Token, TokenizerAndRendererExtension, Tokens } from "marked";
import { type Match, matchMacro, matchMath, matchPageLink, mathMark } from "../marks.ts";
import type { Footnotes } from "./footnotes.ts";
import type { BoundedLexer } from "./lexer.ts";
import { blockStart } from "./rules.ts";

/** Stands for a label in a mark until the label's tokens are rendered. Escaped text cannot hold it. */
const LABEL = "<label>";

export const EXTENSIONS: TokenizerAndRendererExtension[] = [
  {
    name: "blockExtension",
    level: "block",
    tokenizer(source) {
      return blockExtension(this.lexer as BoundedLexer, source);
    },
  },
  {
    name: "mark",
    level: "inline",
    start(rest) {
      return (this.lexer as BoundedLexer).nextExtension(rest);
    },
    // marked asks this first for every token.
    tokenizer(source, tokens) {
      const lexer = this.lexer as BoundedLexer;
      lexer.countToken();
      return lexer.state.inRawBlock ? undefined : inlineExtension(lexer, source, tokens);
    },
    renderer({ html, label }) {
      return label === undefined ? html : (html as string).replace(LABEL, () => this.parser.parseInline(label));
    },
  },
  {
    name: "footnote",
    renderer(token) {
      return (token.notes as Footnotes).renderReference(token, (span) => this.parser.parseInline(span));
    },
  },
];

function blockExtension(lexer: BoundedLexer, source: string): Tokens.Generic | undefined {
  switch (blockStart(source)) {
    case "[":
      return lexer.notes.define(lexer, source);
    case "$":
      return displayedMath(source);
    case ">":
      return quotedFence(lexer, source);
    default:
      return undefined;
  }
}

function inlineExtension(lexer: BoundedLexer, source: string, before: Token[]): Tokens.Generic | undefined {
  const { notes } = lexer;
  switch (source[0]) {
    case "$":
      return mark(matchMath(source, before.at(-1)?.raw.at(-1) ?? ""));
    case "{":
      return mark(matchMacro(source));
    case "(":
      return lexer.state.inLink ? undefined : notes.refer(lexer, source);
    case "[":
      return lexer.state.inLink
        ? undefined
        : (pageLink(lexer, source) ?? notes.refer(lexer, source) ?? spacedLink(lexer, source));
    default:
      return undefined;
  }
}

function mark(match: Match | undefined): Tokens.Generic | undefined {
  return match && { type: "mark", ...match };
}

/** As a block, so that a line of the formula that starts with `-` or `+` begins no list. */
function displayedMath(source: string): Tokens.Generic | undefined {
  const [raw, formula = ""] = /^ {0,3}\$\$((?:[^$\\]|\\[\s\S]){1,10000})\$\$[ \t]*(?:\n|$)/.exec(source) ?? [];
  return raw === undefined || /\n\s*\n/.test(formula) ? undefined : mark({ raw, html: mathMark("display", formula) });
}

/**
 * Documents written for Fossil indent a fence by quoting its first line alone. CommonMark would make that an empty
 * block, and take the closing fence to open another.
 */
function quotedFence(lexer: Lexer, source: string): Tokens.Blockquote | undefined {
  const [raw, text = ""] =
    /^ {0,3}> *((```+|~~~+)[^`\n]*\n(?! *>)[^\n][\s\S]*?\n(?:> *)?\2) *(?:\n|$)/.exec(source) ?? [];
  return raw === undefined
    ? undefined
    : { type: "blockquote", raw, text, tokens: lexer.blockTokens(text.replace(/\n> *(?=[`~]+$)/, "\n"), []) };
}

function pageLink(lexer: Lexer, source: string): Tokens.Generic | undefined {
  let label: Token[] | undefined;
  const match = matchPageLink(source, (text) => {
    label = labelTokens(lexer, text);
    return LABEL;
  });
  // `[[1]](url)` is an ordinary link whose label is in brackets, and so is `[[1]]` where `[1]` is defined.
  if (match === undefined || source[match.raw.length] === "(" || isDefined(lexer, match.raw.slice(2, -2))) {
    return undefined;
  }
  return { type: "mark", ...match, label };
}

/** Fossil allows spaces in a target, as in `[the notes](Trip notes)`. */
function spacedLink(lexer: Lexer, source: string): Tokens.Link | undefined {
  const [raw, text = "", href = ""] = /^\[([^[\]`]{0,1000})\]\(([^\s()<>"'][^\n()<>"]{0,500})\)/.exec(source) ?? [];
  if (raw === undefined || !/\S +[^\s']/.test(href) || /'$|&quot;/.test(href) || isDefined(lexer, text)) {
    return undefined;
  }
  return { type: "link", raw, href: href.trim(), text, tokens: labelTokens(lexer, text) };
}

function isDefined(lexer: Lexer, label: string): boolean {
  return label.toLowerCase() in lexer.tokens.links;
}

function labelTokens(lexer: Lexer, text: string): Token[] {
  lexer.state.inLink = true;
  const tokens = lexer.inlineTokens(text);
  lexer.state.inLink = false;
  return tokens;
}
