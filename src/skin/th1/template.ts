import { BoundedMap } from "../../format/bounded-map.ts";
import { escapeHtml } from "../../format/html.ts";
import type { Interpreter } from "./interpreter.ts";
import { intercept, RETURN } from "./signal.ts";

type Piece = string | { readonly variable: string; readonly isEscaped: boolean } | { readonly script: string };

const CHARACTERS_KEPT = 1_000_000;
const MAX_SHOWN_ERROR = 500;
const templates = new BoundedMap<string, Piece[]>(CHARACTERS_KEPT, (_, source) => source.length + 1);

/**
 * Prints text with `$name`, `$<name>` and `<th1>` scripts in it. An unknown variable prints its error in its place;
 * a script's error is printed and ends the template.
 */
export function printTemplate(th: Interpreter, source: string): undefined {
  const signal = intercept(() => {
    th.nested(source, () => {
      for (const piece of templates.remember(source, () => parseTemplate(source))) {
        printPiece(th, piece);
      }
    });
  });
  if (signal !== undefined && signal.code !== RETURN) {
    th.isPrinting = true;
    th.print(`<p class="thmainError">ERROR: ${escapeHtml(noteFault(th, signal.value))}</p>`);
  }
}

function printPiece(th: Interpreter, piece: Piece): void {
  if (typeof piece === "string") {
    th.print(piece);
  } else if ("script" in piece) {
    th.evaluate(piece.script);
  } else {
    const value = th.frame.slot(piece.variable).value ?? noteFault(th, `no such variable: ${piece.variable}`);
    th.spend(1);
    th.reserve(value.length);
    th.print(piece.isEscaped ? escapeHtml(value) : value);
  }
}

function noteFault(th: Interpreter, message: string): string {
  const shown = message.slice(0, MAX_SHOWN_ERROR);
  th.faults.push(shown);
  return shown;
}

function parseTemplate(source: string): Piece[] {
  const pieces: Piece[] = [];
  let at = 0;
  for (const match of source.matchAll(/\$((?:::)?[a-z]\w*)|\$<((?:::)?[a-z]\w*)>|<th1>(.*?)(?:<\/th1>|$)/gis)) {
    const [whole, raw, escaped, script] = match;
    pieces.push(
      source.slice(at, match.index),
      script === undefined ? { variable: raw ?? escaped ?? "", isEscaped: raw === undefined } : { script },
    );
    at = match.index + whole.length;
  }
  return [...pieces, source.slice(at)];
}
