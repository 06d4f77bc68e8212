// Fossil's footnotes: `x[^label]`, `x(^inline)`, and either after a `[span]`. The classes and ids are Fossil's.
import type { Lexer, Token, Tokens } from "marked";
import { escapeHtml } from "../../format/html.ts";

interface Note {
  /** Several definitions of one label are joined. */
  readonly bodies: Token[][];
  number?: number;
  uses: number;
}

type Render = (tokens: Token[]) => string;

const DEFINITION = /^ {0,3}\[\^([^\]\n]{1,200})\]:[ \t]*/;
/** What ends a definition: a line that starts another block, or one that is not indented after a blank line. */
const DEFINITION_END = /\n(?= {0,3}\[\^[^\]\n]{1,200}\]:|#{1,6} |```|~~~|[-*+>] )|\n[ \t]*\n(?! {2}|\t|[ \t]*\n)/;
const REFERENCE =
  /^(?:\[(?!\^)([^[\]]{1,1000})\])?(?:\[\^([^[\]\n]{1,200})\]|\(\^(?=[^)])((?:[^()]|\([^()]{0,500}\)){1,4000})\))/;

/** The notes of one text. */
export class Footnotes {
  private readonly labelled = new Map<string, Note>();
  private readonly used: Note[] = [];

  /** The scope keeps ids apart where a page shows several texts. */
  constructor(private readonly scope: string) {}

  define(lexer: Lexer, source: string): Tokens.Generic | undefined {
    const [opening, label = ""] = DEFINITION.exec(source) ?? [];
    if (opening === undefined) {
      return undefined;
    }
    const raw = source.slice(0, DEFINITION_END.exec(source)?.index);
    const note = this.labelled.get(label.toLowerCase()) ?? { bodies: [], uses: 0 };
    this.labelled.set(label.toLowerCase(), note);
    note.bodies.push(lexer.blockTokens(raw.slice(opening.length).replace(/^(?: {1,4}|\t)/gm, ""), []));
    return { type: "space", raw };
  }

  refer(lexer: Lexer, source: string): Tokens.Generic | undefined {
    const [raw, span, label, text] = REFERENCE.exec(source) ?? [];
    if (raw === undefined) {
      return undefined;
    }
    const note =
      text === undefined
        ? this.labelled.get(label?.toLowerCase() ?? "")
        : { bodies: [[{ type: "text", raw, text, tokens: lexer.inlineTokens(text) }]], uses: 0 };
    return { type: "footnote", raw, notes: this, note, span: span && lexer.inlineTokens(span) };
  }

  renderReference({ raw, note, span }: Tokens.Generic, renderInline: Render): string {
    if (note === undefined) {
      // It may be no note at all, such as the pattern [^a-z].
      return `<span class="misref" title="This footnote is not defined">${escapeHtml(raw)}</span>`;
    }
    const used = note as Note;
    used.number ??= this.used.push(used);
    const key = `${this.scope}-${used.number}-${letters(used.uses++)}`;
    const mark = `<sup class="noteref"><a href="#footnote${key}" id="noteref${key}">${used.number}</a></sup>`;
    return span ? `<span class="notescope">${renderInline(span)}${mark}</span>` : mark;
  }

  /** Numbered in order of first use, and then the notes that nothing refers to. */
  renderList(render: Render): string {
    const bodies: string[] = [];
    const bodyOf = (note: Note): string => note.bodies.map(render).join("");
    // Rendering a note can add others to the end of the list.
    for (const note of this.used) {
      bodies.push(bodyOf(note));
    }
    const items = this.used.map((note, index) => this.item(note, bodies[index] ?? ""));
    for (const [label, note] of [...this.labelled].filter(([, { uses }]) => uses === 0)) {
      items.push(`<li class="fn-unreferenced"><code>[^${escapeHtml(label)}]</code> ${bodyOf(note)}</li>\n`);
    }
    return items.length === 0
      ? ""
      : `<hr class="footnotes-separator">\n<ol class="footnotes">\n${items.join("")}</ol>\n`;
  }

  private item({ number, uses, bodies }: Note, body: string): string {
    const key = `${this.scope}-${number}`;
    const backLinks = Array.from({ length: uses }, (_, use) => {
      const letter = letters(use);
      const label = `aria-label="Back to the text of note ${number}${uses > 1 ? letter : ""}"`;
      return `<a id="footnote${key}-${letter}" href="#noteref${key}-${letter}" ${label}>${uses > 1 ? letter : "^"}</a>`;
    });
    const kind = `${uses > 1 ? "fn-polyref" : "fn-monoref"}${bodies.length > 1 ? " fn-joined" : ""}`;
    const back = `<sup class="fn-backrefs">${uses > 1 ? "^ " : ""}${backLinks.join(" ")}</sup>`;
    return `<li id="footnote${key}" class="${kind}">${back} ${body}</li>\n`;
  }
}

/** a to z, then aa. */
function letters(index: number): string {
  return (index < 26 ? "" : letters(Math.floor(index / 26) - 1)) + String.fromCharCode(97 + (index % 26));
}
