import type * as Marked from "marked";
import { MAX_MARKUP_DEPTH } from "../../format/limits.ts";
import { tooDeep, tooManyParts } from "../budget.ts";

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
  /** The offset of the next extension in the rest of the present run. */
  nextExtension(rest: string): number | undefined;
  countToken(): void;
}

/** marked's lexer, with limits on the depth and the amount of its work. */
export function boundedLexer({ Lexer }: typeof Marked, options: Marked.MarkedOptions, length: number): BoundedLexer {
  let depth = 0;
  let runs = 0;
  let tokenCount = 0;
  let characters = 0;
  /** As distances from the end of the present run, nearest the end first. */
  let starts: number[] = [];

  function charge(source: string): void {
    characters += source.length;
    if (++runs > MAX_RUNS || characters > length * MAX_COPIES + SPARE_CHARACTERS) {
      throw tooManyParts();
    }
  }

  function nested<T>(source: string, work: () => T): T {
    charge(source);
    if (++depth > MAX_MARKUP_DEPTH) {
      throw tooDeep();
    }
    const result = work();
    depth--;
    return result;
  }

  return new (class extends Lexer {
    override blockTokens(source: string, tokens?: Marked.Token[], isClipped?: boolean): Marked.TokensList {
      return nested(source, () => super.blockTokens(source, tokens, isClipped) as Marked.TokensList);
    }

    override inline(source: string, tokens?: Marked.Token[]): Marked.Token[] {
      charge("");
      return super.inline(source, tokens);
    }

    override inlineTokens(source: string, tokens?: Marked.Token[]): Marked.Token[] {
      const outer = starts;
      starts = Array.from(source.matchAll(EXTENSION_START), ({ index }) => source.length - index).reverse();
      const result = nested(source, () => super.inlineTokens(source, tokens));
      starts = outer;
      return result;
    }

    countToken(): void {
      if (++tokenCount > MAX_TOKENS) {
        throw tooManyParts();
      }
    }

    nextExtension(rest: string): number | undefined {
      while ((starts.at(-1) ?? 0) > rest.length) {
        starts.pop();
      }
      const distance = starts.at(-1);
      return distance === undefined ? undefined : rest.length - distance;
    }
  })(options);
}
