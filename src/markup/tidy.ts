// Most texts come out of their parser as tidy HTML, in which the sanitiser would find nothing to take out or to mend.
// This copies such HTML in the sanitiser's spelling, many times quicker. At the first doubt it gives up.
import { MAX_MARKUP_DEPTH } from "../format/limits.ts";
import { matchAt } from "../format/match-at.ts";
import {
  ADDRESS_ATTRIBUTES,
  ATTRIBUTES,
  BLOCK_TAGS,
  harmlessStyle,
  INLINE_TAGS,
  MAX_ELEMENTS,
  VOID_TAGS,
} from "./allowed.ts";

/** No value holds a character that would have to be escaped, but for `&`. */
const VALUE = String.raw`"[^"<>]+"|'[^"'<>]+'|[\w#%.-]+(?=[ \n>])`;
const TAG = new RegExp(String.raw`<([a-z][a-z\d]{0,9})((?:[ \n]+[a-z-]{1,20}=(?:${VALUE})){0,8}) ?(/?)>`, "y");
const ATTRIBUTE = /([a-z-]+)=(?:"([^"]+)"|'([^']+)'|([^ \n]+))/g;
/** Not one that parts an entity, which would be whole without it. */
const COMMENT = /(?<![\w&#])<!-- [^<>]* -->/y;
/** On the web, or with no colon before its path could end. */
const PLAIN_ADDRESS = /^(?:https?:\/\/|[\w.~%+-]*(?:[/?#]|$))/;

/** The sanitiser writes out every entity but `&amp;`, `&lt;` and `&gt;`. These are the usual ones. */
const CHARACTERS = new Map(
  Object.entries({ quot: '"', "#39": "'", nbsp: "\u00a0", ndash: "–", mdash: "—", rarr: "→", "#91": "[", "#93": "]" }),
);
const ENTITY = /&(?!amp;|lt;|gt;)(?:(#?\w{1,8});)?/g;

/** What some tags must be directly inside. Elsewhere, an HTML parser may take them to end an element. */
const PARENTS: Readonly<Record<string, readonly string[]>> = {
  li: ["ul", "ol"],
  dt: ["dl"],
  dd: ["dl"],
  thead: ["table"],
  tbody: ["table"],
  tfoot: ["table"],
  tr: ["table", "thead", "tbody", "tfoot"],
  th: ["tr"],
  td: ["tr"],
  rt: ["ruby"],
  rp: ["ruby"],
};

interface Element {
  readonly tag: string;
  /** Undefined for one with no content. */
  readonly closing: string | undefined;
  readonly isBlock: boolean;
  readonly holdsBlocks: boolean;
  readonly parents: readonly string[] | undefined;
}

const ELEMENTS = new Map(
  [...INLINE_TAGS, ...BLOCK_TAGS].map((tag): [string, Element] => {
    const closing = VOID_TAGS.includes(tag) ? undefined : `</${tag}>`;
    const holdsBlocks = !/^(?:p|h\d)$/.test(tag);
    return [tag, { tag, closing, isBlock: BLOCK_TAGS.includes(tag), holdsBlocks, parents: PARENTS[tag] }];
  }),
);

/** What the sanitiser would make of some HTML, or undefined if it is not tidy. */
export function copyIfTidy(html: string): string | undefined {
  const open: Element[] = [];
  let elements = 0;
  let copy = "";
  let copied = 0;
  let position = 0;
  for (let start = html.indexOf("<"); start >= 0; start = html.indexOf("<", position)) {
    const closing = open.at(-1)?.closing;
    if (html.indexOf(">", position) < start) {
      return undefined;
    }
    if (closing !== undefined && html.startsWith(closing, start)) {
      open.pop();
      position = start + closing.length;
      continue;
    }
    const match = matchAt(TAG, html, start) ?? matchAt(COMMENT, html, start);
    if (match === null || ++elements > MAX_ELEMENTS) {
      return undefined;
    }
    const spelling = match[0].startsWith("<!") ? "" : enter(match, open);
    if (spelling === undefined) {
      return undefined;
    }
    position = start + match[0].length;
    if (spelling !== match[0]) {
      copy += html.slice(copied, start) + spelling;
      copied = position;
    }
  }
  return open.length > 0 || html.includes(">", position) ? undefined : withCharacters(copy + html.slice(copied));
}

/** Adds the element of an opening tag to those that are open, and spells the tag. */
function enter({ 1: tag = "", 2: list = "", 3: slash }: RegExpExecArray, open: Element[]): string | undefined {
  const element = ELEMENTS.get(tag);
  const attributes = list === "" ? "" : copyAttributes(list, tag);
  if (element === undefined || attributes === undefined || !fits(element, open)) {
    return undefined;
  }
  if (element.closing === undefined) {
    return `<${tag}${attributes} />`;
  }
  open.push(element);
  return slash ? undefined : `<${tag}${attributes}>`;
}

function fits(element: Element, open: readonly Element[]): boolean {
  const parent = open.at(-1);
  if (open.length >= MAX_MARKUP_DEPTH || element.parents?.includes(parent?.tag ?? "") === false) {
    return false;
  }
  return element.isBlock ? parent?.holdsBlocks !== false : element.tag !== "a" || !open.includes(element);
}

function copyAttributes(list: string, tag: string): string | undefined {
  let copy = "";
  for (let match = matchAt(ATTRIBUTE, list, 0); match !== null; match = ATTRIBUTE.exec(list)) {
    const name = match[1] ?? "";
    const value = match[2] ?? match[3] ?? match[4] ?? "";
    const opening = ` ${name}="`;
    const isAllowed = ATTRIBUTES[tag]?.includes(name) || ATTRIBUTES["*"]?.includes(name);
    if (!isAllowed || !isPlain(name, value) || copy.includes(opening)) {
      return undefined;
    }
    copy += `${opening}${value}"`;
  }
  return copy;
}

function isPlain(name: string, value: string): boolean {
  if (name === "style") {
    return !value.includes("&") && harmlessStyle(value) === value;
  }
  return (
    name !== "srcset" && !value.includes("&quot;") && (!ADDRESS_ATTRIBUTES.includes(name) || PLAIN_ADDRESS.test(value))
  );
}

function withCharacters(copy: string): string | undefined {
  let isKnown = true;
  const decoded = copy.replace(ENTITY, (entity, name = "") => {
    isKnown &&= CHARACTERS.has(name);
    return CHARACTERS.get(name) ?? entity;
  });
  return isKnown ? decoded : undefined;
}
