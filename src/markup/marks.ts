// The parsers leave these marks in their HTML for later stages to fill in. The marks pass through the sanitiser, so
// a writer can forge one; each therefore means nothing that markup could not say anyway.
import { escapeHtml } from "../format/html.ts";

/** `[target]` in wiki markup and in a check-in comment, `[label](target)`, and `[[Page]]`. */
export type LinkSyntax = "wiki" | "comment" | "markdown" | "page";

export const MARK_ATTRIBUTES = {
  a: ["data-link", "data-target", "data-bare"],
  pre: ["data-pikchr"],
  span: ["data-math", "data-macro", "data-slot"],
};

/** Without a label, which is HTML, the link shows its target. */
export function linkMark(syntax: LinkSyntax, target: string, label?: string): string {
  const text = label ?? escapeHtml(syntax === "page" ? target : target.replace(/^[a-z0-9]+:(?=[^/])/i, ""));
  const bare = label === undefined ? ' data-bare="1"' : "";
  return `<a data-link="${syntax}" data-target="${escapeHtml(target)}"${bare}>${text}</a>`;
}

export function diagramMark(source: string, modifiers: string): string {
  return `<pre data-pikchr="${escapeHtml(`pikchr ${modifiers}`)}">${escapeHtml(source)}</pre>`;
}

/** Syntax that both languages share, found at the start of a text. */
export interface Match {
  readonly raw: string;
  readonly html: string;
}

/** `{{name argument}}`. */
export function matchMacro(text: string): Match | undefined {
  const [raw, name] = /^\{\{([a-z][\w-]{0,63})(?:[ \t][^{}\n]{0,1000})?\}\}/i.exec(text) ?? [];
  return raw === undefined ? undefined : { raw, html: `<span data-macro="${name}">${escapeHtml(raw)}</span>` };
}

/** `[[Page]]` or `[[Page|label]]`. */
export function matchPageLink(text: string, formatLabel: (label: string) => string): Match | undefined {
  // In a table's cell, the bar has to be escaped.
  const [raw, target = "", label] = /^\[\[([^[\]|\n]{1,300}?)(?:\\?\|([^[\]\n]{0,1000}))?\]\]/.exec(text) ?? [];
  if (raw === undefined || target !== target.trimStart() || (label === undefined && target !== target.trimEnd())) {
    return undefined;
  }
  return { raw, html: linkMark("page", target.trim(), label?.trim() ? formatLabel(label.trim()) : undefined) };
}

/**
 * `$…$` or `$$…$$`. So that `$5 to $9` and `$HOME/$USER` stay text, the signs must hug the formula, stand clear of
 * the words outside it, and not end it with a mark that only joins things.
 */
export function matchMath(text: string, before: string): Match | undefined {
  if (/[\w$\\]/.test(before)) {
    return undefined;
  }
  const [displayed, body = ""] = /^\$\$((?:[^$`\\]|\\[\s\S]){1,10000})\$\$(?![\w$])/.exec(text) ?? [];
  if (displayed !== undefined && (/[\\^_=+{\n]/.test(body) || body === body.trim())) {
    return { raw: displayed, html: mathMark("display", body) };
  }
  const [raw, formula = ""] = /^\$(?![\s)",.;:])((?:[^$`\\\n]|\\.){1,2000})\$(?![\w${(@#?*])/.exec(text) ?? [];
  return raw === undefined || /[\s("/,:=]$/.test(formula) ? undefined : { raw, html: mathMark("inline", formula) };
}

export function mathMark(mode: "inline" | "display", formula: string): string {
  return `<span data-math="${mode}">${escapeHtml(formula)}</span>`;
}

/** Stands where something could not be drawn or run. */
export function errorMark(message: string): string {
  return `<span class="error">${escapeHtml(message)}</span>`;
}
