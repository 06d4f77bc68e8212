import type * as Marked from "marked";
import { escapeHtml } from "../../format/html.ts";
import { MAX_PAGE_BYTES } from "../../format/limits.ts";
import { TooComplex } from "../budget.ts";
import { diagramMark, mathMark } from "../marks.ts";

export type RendererClass = new (hidesScripts: boolean) => Marked.Renderer;

/** marked's renderer for one text, which leaves marks for diagrams, formulas and Fossil's link targets. */
export function defineRenderer({ Renderer }: typeof Marked): RendererClass {
  return class extends Renderer {
    private targetLength = 0;

    constructor(private readonly hidesScripts: boolean) {
      super();
    }

    override code(token: Marked.Tokens.Code): string {
      const [language = "", ...modifiers] = (token.lang ?? "").trim().split(/\s+/);
      if (language === "pikchr") {
        return diagramMark(token.text, modifiers.join(" "));
      }
      return language === "math" ? mathMark("display", token.text) : super.code(token);
    }

    override html({ text, block }: Marked.Tokens.HTML | Marked.Tokens.Tag): string {
      return this.hidesScripts && block && /^\s*<(?:script|style)\b/i.test(text) ? "" : text;
    }

    override image(token: Marked.Tokens.Image): string {
      this.charge(token);
      return super.image(token);
    }

    override link(token: Marked.Tokens.Link): string {
      this.charge(token);
      const label: Marked.Tokens.Text = { type: "text", raw: token.href, text: token.href };
      const link = super.link(token.text === "" ? { ...token, tokens: [label] } : token);
      if (token.autolink || /^(?:https?:|mailto:|[#?]|\.\.?\/|\/\/|$)/i.test(token.href)) {
        return link;
      }
      const target = escapeHtml(token.href).replace(/&amp;(#?\w+;)/g, "&$1");
      return link.replace(/^<a /, () => `<a data-link="markdown" data-target="${target}" `);
    }

    /** A reference repeats its definition, so a short text could ask for any amount of output. */
    private charge({ href, title }: Marked.Tokens.Link | Marked.Tokens.Image): void {
      this.targetLength += href.length + (title?.length ?? 0);
      if (this.targetLength > 2 * MAX_PAGE_BYTES) {
        throw new TooComplex("its links are too long");
      }
    }
  };
}
