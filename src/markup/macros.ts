// Runs what modules add to markup. A failure spoils only its own spot.
import { ShaleError } from "../format/errors.ts";
import { escapeHtml } from "../format/html.ts";
import { MAX_PAGE_BYTES } from "../format/limits.ts";
import type { Allowance } from "./allowance.ts";
import type { Extensions, LinkContext, MacroScope } from "./context.ts";
import { bindLinks } from "./links.ts";
import { errorMark } from "./marks.ts";
import { sanitize } from "./sanitize.ts";
import { unescapeHtml } from "./tags.ts";

/** For one request. */
const MAX_MACRO_CALLS = 500;
const MAX_OUTPUT_LENGTH = 2 * MAX_PAGE_BYTES;

/** A call that is a paragraph of its own takes the paragraph's place, so that it may make blocks. */
const CALL = /(<p>\s*)?<span data-macro="([\w-]+)">([^<]*)<\/span>(\s*<\/p>)?/g;
const SLOT = /<span data-slot="(\d+)"><\/span>/g;

export interface MacroContext extends LinkContext {
  readonly extensions: Extensions;
  readonly allowance: Allowance;
  /** Tells the host of a failure. */
  report(what: string, error: unknown): void;
}

/** Here `render` returns the finished HTML itself. */
export function runMacros(html: string, scope: MacroScope, context: MacroContext): string {
  if (!html.includes(" data-macro=")) {
    return html;
  }
  return html.replace(CALL, (_, opening = "", name: string, typed: string, closing = "") => {
    const macro = context.extensions.macro(name);
    if (macro === undefined) {
      return opening + typed + closing;
    }
    const argument = unescapeHtml(typed).slice("{{".length + name.length, -"}}".length);
    const output = run(name, (inner) => macro(argument.trim(), inner), scope, context);
    const isBlock =
      opening && closing && /^\s*<(?:div|nav|[uod]l|table|p|pre|details|section|h\d|blockquote|figure)\b/.test(output);
    return isBlock ? output : opening + output + closing;
  });
}

function run(name: string, call: (scope: MacroScope) => string, scope: MacroScope, context: MacroContext): string {
  const { allowance } = context;
  if (++allowance.macroCalls > MAX_MACRO_CALLS) {
    return errorMark(`The macro "${name}" is not run, because a page may call at most ${MAX_MACRO_CALLS}.`);
  }
  if (allowance.macroOutputLength > MAX_OUTPUT_LENGTH || allowance.isOutOfTime) {
    return errorMark(`The macro "${name}" is not run, because the page is too large or too slow already.`);
  }
  // What is rendered already is kept from the sanitiser, which would strip its diagrams and formulas.
  const rendered: string[] = [];
  const render: MacroScope["render"] = (source) =>
    `<span data-slot="${rendered.push(scope.render(source)) - 1}"></span>`;
  try {
    const output = bindLinks(sanitize(call({ ...scope, render })), context);
    allowance.macroOutputLength += output.length;
    return output.replace(SLOT, (_, index: string) => rendered[Number(index)] ?? "");
  } catch (error) {
    return failure(`The macro "${name}"`, error, context);
  }
}

/** Unsanitised HTML, if a module renders this kind of text. After a failure the text is shown as it is. */
export function runRenderer(text: string, mimetype: string, suffix: string, context: MacroContext): string | undefined {
  try {
    return context.extensions.renderer(mimetype, suffix)?.(text);
  } catch (error) {
    const message = failure(`The renderer for ${suffix === "" ? mimetype : `.${suffix}`}`, error, context);
    return `<p>${message}</p><pre>${escapeHtml(text)}</pre>`;
  }
}

function failure(what: string, error: unknown, context: MacroContext): string {
  context.report(what, error);
  return errorMark(`${what} failed${error instanceof ShaleError ? `: ${error.message}` : "."}`);
}
