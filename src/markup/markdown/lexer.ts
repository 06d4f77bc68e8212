import type * as Marked from "marked";
import { MAX_MARKUP_DEPTH } from "../../format/limits.ts";
import { tooDeep, tooManyParts } from "../budget.ts";
import type { Footnotes } from "./footnotes.ts";

/** Each paragraph, item, cell, link and emphasis is a run. This bounds memory, as a few bytes can make a run. */
const MAX_RUNS = 400_000;
/** Of the pieces that runs are made of. */
const MAX_TOKENS = 600_000;
/** A run's text is copied once for each level that it is nested in. */
const MAX_COPIES = 16;
const SPARE_CHARACTERS = 1_000_000;

/** Where the extensions begin that marked's own rule for text would run past. */
const EXTENSION_START = /\$|\{\{|\(\^/g;

export interface BoundedLexer extends Marked.Lexer {
  readonly notes: Footnotes;
  /** The offset of the next extension in the rest of the present run. */
  nextExtension(rest: string): number | undefined;
  countToken(): void;
}

export type LexerClass = new (options: Marked.MarkedOptions, notes: Footnotes, length: number) => BoundedLexer;

/** marked's lexer for one text, with limits on the depth and the amount of its work. */
export function defineLexer({ Lexer }: typeof Marked): LexerClass {
  return class extends Lexer {
    private depth = 0;
    private runs = 0;
    private tokenCount = 0;
    private charactersLeft: number;
    /** As distances from the end of the present run, nearest the end first. */
    private starts: number[] = [];

    constructor(
      options: Marked.MarkedOptions,
      readonly notes: Footnotes,
      length: number,
    ) {
      super(options);
      this.charactersLeft = length * MAX_COPIES + SPARE_CHARACTERS;
    }

    override blockTokens(source: string, tokens?: Marked.Token[], isClipped?: boolean): Marked.TokensList {
      this.enter(source);
      const result = super.blockTokens(source, tokens, isClipped) as Marked.TokensList;
      this.depth--;
      return result;
    }

    override inline(source: string, tokens?: Marked.Token[]): Marked.Token[] {
      this.charge("");
      return super.inline(source, tokens);
    }

    override inlineTokens(source: string, tokens?: Marked.Token[]): Marked.Token[] {
      this.enter(source);
      const outer = this.starts;
      this.starts = extensionStarts(source);
      const result = super.inlineTokens(source, tokens);
      this.starts = outer;
      this.depth--;
      return result;
    }

    countToken(): void {
      if (++this.tokenCount > MAX_TOKENS) {
        throw tooManyParts();
      }
    }

    nextExtension(rest: string): number | undefined {
      while ((this.starts.at(-1) ?? 0) > rest.length) {
        this.starts.pop();
      }
      const distance = this.starts.at(-1);
      return distance === undefined ? undefined : rest.length - distance;
    }

    private enter(source: string): void {
      this.charge(source);
      if (++this.depth > MAX_MARKUP_DEPTH) {
        throw tooDeep();
      }
    }

    private charge(source: string): void {
      this.charactersLeft -= source.length;
      if (++this.runs > MAX_RUNS || this.charactersLeft < 0) {
        throw tooManyParts();
      }
    }
  };
}

function extensionStarts(run: string): number[] {
  if (run.search(EXTENSION_START) < 0) {
    return [];
  }
  return Array.from(run.matchAll(EXTENSION_START), ({ index }) => run.length - index).reverse();
}
