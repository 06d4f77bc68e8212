import type * as Marked from "marked";
import { escapeHtml } from "../../format/html.ts";
import { MAX_PAGE_BYTES } from "../../format/limits.ts";
import { TooComplex, withinBudget } from "../budget.ts";
import { diagramMark, mathMark } from "../marks.ts";
import { extensions } from "./extensions.ts";
import { Footnotes } from "./footnotes.ts";
import { boundedLexer } from "./lexer.ts";

export interface MarkdownOptions {
  /** Keeps the ids of footnotes apart from those of other texts on the page. */
  readonly idScope?: string;
  /** Leaves out blocks of script and style, which would otherwise be shown as text. */
  readonly hidesScripts?: boolean;
}

/** Unsanitised HTML, with marks. */
export function parseMarkdown(text: string, { idScope = "", hidesScripts = false }: MarkdownOptions): string {
  const marked = require("marked") as typeof Marked;
  return withinBudget(text.length, () => {
    const notes = new Footnotes(idScope);
    const renderer = rendering(marked, hidesScripts);
    const options = new marked.Marked({ extensions: extensions(notes), renderer }).defaults;
    const tokens = boundedLexer(marked, options, text.length).lex(text);
    const render = (blocks: Marked.Token[]): string => marked.Parser.parse(blocks, options);
    return render(tokens) + notes.renderList(render);
  });
}

/** Returning false leaves a token to marked. */
function rendering({ Renderer }: typeof Marked, hidesScripts: boolean): Marked.RendererObject {
  let targetLength = 0;

  /** A reference repeats its definition, so a short text could ask for any amount of output. */
  function charge({ href, title }: Marked.Tokens.Link | Marked.Tokens.Image): false {
    targetLength += href.length + (title?.length ?? 0);
    if (targetLength > 2 * MAX_PAGE_BYTES) {
      throw new TooComplex("its links are too long");
    }
    return false;
  }

  return {
    code({ text, lang = "" }) {
      const [language = "", ...modifiers] = lang.trim().split(/\s+/);
      if (language === "pikchr") {
        return diagramMark(text, modifiers.join(" "));
      }
      return language === "math" && mathMark("display", text);
    },
    html: ({ text, block }) => hidesScripts && block && /^\s*<(?:script|style)\b/i.test(text) && "",
    image: charge,
    link(token) {
      charge(token);
      const label: Marked.Tokens.Text = { type: "text", raw: token.href, text: token.href };
      const link = Renderer.prototype.link.call(this, token.text === "" ? { ...token, tokens: [label] } : token);
      if (token.autolink || /^(?:https?:|mailto:|[#?]|\.\.?\/|\/\/|$)/i.test(token.href)) {
        return link;
      }
      const target = escapeHtml(token.href).replace(/&amp;(#?\w+;)/g, "&$1");
      return link.replace(/^<a /, () => `<a data-link="markdown" data-target="${target}" `);
    },
  };
}
