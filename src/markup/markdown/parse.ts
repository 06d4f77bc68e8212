import type * as Marked from "marked";
import { withinBudget } from "../budget.ts";
import { EXTENSIONS } from "./extensions.ts";
import { Footnotes } from "./footnotes.ts";
import { defineLexer, type LexerClass } from "./lexer.ts";
import { defineRenderer, type RendererClass } from "./renderer.ts";
import { quickRules } from "./rules.ts";

export interface MarkdownOptions {
  /** Keeps the ids of footnotes apart from those of other texts on the page. */
  readonly idScope?: string;
  /** Leaves out blocks of script and style, which would otherwise be shown as text. */
  readonly hidesScripts?: boolean;
}

interface Dialect {
  readonly defaults: Marked.MarkedOptions;
  readonly Lexer: LexerClass;
  readonly Renderer: RendererClass;
}

/** Made once, since V8 throws away its optimised code for marked whenever that meets a new class. */
let dialect: Dialect | undefined;

/** Unsanitised HTML, with marks. */
export function parseMarkdown(text: string, { idScope = "", hidesScripts = false }: MarkdownOptions): string {
  const marked = require("marked") as typeof Marked;
  dialect ??= {
    defaults: new marked.Marked({ extensions: EXTENSIONS }).defaults,
    Lexer: defineLexer(marked),
    Renderer: defineRenderer(marked),
  };
  const { defaults, Lexer, Renderer } = dialect;
  return withinBudget(text.length, () => {
    const notes = new Footnotes(idScope);
    const tokenizer = new marked.Tokenizer();
    const options = { ...defaults, tokenizer, renderer: new Renderer(hidesScripts) };
    const lexer = new Lexer(options, notes, text.length);
    tokenizer.rules = quickRules(tokenizer.rules, text);
    const render = (blocks: Marked.Token[]): string => marked.Parser.parse(blocks, options);
    return render(lexer.lex(text)) + notes.renderList(render);
  });
}
