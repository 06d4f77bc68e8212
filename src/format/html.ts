/** Markup that is safe to put in a page. Made by `html`, or by `trusted` in the few places that vouch for a string. */
class Markup {
  constructor(private readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

export type Html = Markup;

/** What may stand in an `html` template. `false`, `null` and `undefined` print nothing, for `${isNew && badge}`. */
export type Content = Html | string | number | false | null | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

export function escapeHtml(text: string): string {
  // Most text has nothing to escape, and a test is several times quicker than a replacement.
  return /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character) : text;
}

/** A template whose strings are escaped, for element content and quoted attributes. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  let text = parts[0] ?? "";
  for (let index = 0; index < values.length; index++) {
    text += print(values[index]) + parts[index + 1];
  }
  return new Markup(text);
}

/** Takes a string as markup, unescaped: the output of the sanitiser, of a skin, or of the cache. */
export function trusted(markup: string): Html {
  return new Markup(markup);
}

export function joinHtml(items: readonly Content[], separator: Content): Html {
  return new Markup(items.map(print).join(print(separator)));
}

function print(value: Content): string {
  if (typeof value === "string") {
    return escapeHtml(value);
  }
  if (value === false || value === null || value === undefined) {
    return "";
  }
  if (value instanceof Markup) {
    return value.toString();
  }
  // Modules are not type-checked, so any other object is taken as text too.
  return Array.isArray(value) ? value.map(print).join("") : escapeHtml(String(value));
}
