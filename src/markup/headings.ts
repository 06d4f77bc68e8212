import { type Html, html } from "../format/html.ts";
import type { Heading } from "./context.ts";
import { attributeOf, textOf, unescapeHtml } from "./tags.ts";
import { decodeTarget } from "./targets.ts";

/** A heading in a heading is left alone, which keeps the search linear. */
const HEADING = /<h([1-6])((?: [^<>]*)?)>([^<]*(?:<(?!\/?h[1-6][ >])[^<]*){0,200})<\/h\1>/g;
const LEADING_HEADING = new RegExp(`^\\s*${HEADING.source}`);
/** Whole tags, because code that shows HTML has the same attributes as text. */
const NAMED_TAG = /<[^<>]* (?:id|name)="[^<>]*>/g;
const FRAGMENT_TAG = /<a [^<>]*="#[^<>]*>/g;

const MAX_ID_LENGTH = 200;
const LEVELS_LISTED = 2;

/** The heading that a text starts with, and the rest. */
export function splitLeadingHeading(markup: string): { level: number; text: string; rest: string } | undefined {
  const [whole, level, , content = ""] = LEADING_HEADING.exec(markup) ?? [];
  const text = textOf(content);
  return whole === undefined || text === ""
    ? undefined
    : { level: Number(level), text, rest: markup.slice(whole.length) };
}

/** Gives every heading an id and a link to itself. */
export function anchorHeadings(markup: string, scope: string): { html: string; headings: Heading[] } {
  const taken = new Set(
    markup.match(NAMED_TAG)?.flatMap((tag) => ["id", "name"].flatMap((name) => attributeOf(tag, name) ?? [])),
  );
  const repeats = new Map<string, number>();
  const headings: Heading[] = [];

  function freeId(wanted: string): string {
    let id = wanted;
    while (taken.has(id)) {
      repeats.set(wanted, (repeats.get(wanted) ?? 0) + 1);
      id = `${wanted}-${repeats.get(wanted)}`;
    }
    taken.add(id);
    return id;
  }

  const anchored = markup.replace(HEADING, (whole, level: string, attributes: string, content: string) => {
    const text = textOf(content.replace(/<sup class="noteref">[^/]*\/a><\/sup>/g, ""));
    if (text === "") {
      return whole;
    }
    const given = attributeOf(attributes, "id");
    const id = given ?? freeId((slug(text) || "section") + scope);
    headings.push({ level: Number(level), id, text });
    const anchor = html`<a class="anchor" href="#${id}" aria-label="Link to this section"></a>`;
    return `<h${level}${attributes}${given === undefined ? html` id="${id}"` : ""}>${content}${anchor}</h${level}>`;
  });
  return { html: mendFragments(anchored, taken, headings), headings };
}

/** The top two levels, as nested lists. */
export function contentsList(headings: readonly Heading[]): Html {
  // A lone first heading above all the others is the text's title.
  const [first, ...others] = headings;
  const listed = first !== undefined && others.every(({ level }) => level > first.level) ? others : headings;
  const levels = [...new Set(listed.map(({ level }) => level))].sort().slice(0, LEVELS_LISTED);
  const sections: { heading: Heading; children: Heading[] }[] = [];
  for (const heading of listed.filter(({ level }) => levels.includes(level))) {
    const parent = sections.at(-1);
    if (parent !== undefined && heading.level > parent.heading.level) {
      parent.children.push(heading);
    } else {
      sections.push({ heading, children: [] });
    }
  }
  const item = ({ id, text }: Heading, children: readonly Heading[] = []): Html =>
    html`<li><a href="#${id}">${text}</a>${children.length > 0 && html`<ul>${children.map((child) => item(child))}</ul>`}</li>`;
  return html`<ul>${sections.map(({ heading, children }) => item(heading, children))}</ul>`;
}

/** As later versions of Fossil make them. */
function slug(text: string): string {
  return text
    .slice(0, MAX_ID_LENGTH)
    .replace(/[A-Z]/g, (letter) => letter.toLowerCase())
    .replace(/[^\w\s\-\u0080-\uffff]/g, "")
    .replace(/[\s_-]+/g, "-")
    .replace(/^-|-$/g, "");
}

/** Sites differ in how they make ids, so a link to a fragment that does not exist goes to the heading with its letters. */
function mendFragments(markup: string, ids: ReadonlySet<string>, headings: readonly Heading[]): string {
  const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  // A writer's own id may be of any length, and each link would repeat it.
  const reachable = headings.filter(({ id }) => id.length <= 2 * MAX_ID_LENGTH).reverse();
  let byLetters: Map<string, string> | undefined;
  const mend = (typed: string, fragment: string): string => {
    const wanted = decodeTarget(unescapeHtml(fragment));
    if (ids.has(wanted)) {
      return typed;
    }
    byLetters ??= new Map(reachable.map(({ id, text }) => [letters(text), id]));
    const id = byLetters.get(letters(wanted));
    return id === undefined ? typed : html`#${id}`.toString();
  };
  return markup.replace(FRAGMENT_TAG, (tag) => tag.replace(/(?<= (?:href|data-target)=")#([^"]+)/g, mend));
}
