// Fossil wiki markup: HTML with an allow-list, plus paragraphs, flat lists, indents and [links]. One pass, no backtracking.
import { isHashPrefix } from "../../format/hash.ts";
import { escapeHtml } from "../../format/html.ts";
import { matchAt } from "../../format/match-at.ts";
import { BLOCK_TAGS, INLINE_TAGS } from "../allowed.ts";
import { diagramMark, linkMark, type Match, matchMacro, matchMath, matchPageLink } from "../marks.ts";
import { isPageName, isUrl } from "../targets.ts";
import { Tree } from "./tree.ts";

/**
 * `html` is the setting `wiki-use-html`, under which only tags count. A `comment` is a check-in's, and has no blocks;
 * `links` is one with no tags either. A `label` is the text of a link.
 */
export type WikiMode = "page" | "html" | "comment" | "links" | "label" | "verbatim";

const MAX_TARGET_LENGTH = 4000;
const MAX_BROKEN_LINK_LENGTH = 200;

/** A line feed can begin a paragraph or an item only if white space follows it. */
const SPECIAL = /\n(?=\s)|[<&[${]/g;
const ENTITY = /&(?:[a-z]{1,32}|#\d{1,8});/iy;
const TAG = /<(\/?)([a-z][a-z0-9]*)(-\w+)?((?:[\s/][^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*){0,32})?)>/iy;
const BLANK_LINES = /\n[^\S\n]*\n(?:\s*\n)?/y;
const GAP = / {2}| ?\t/y;
const ITEM_MARKER = /(?: {2}| ?\t)[ \t]*(?:([*#])|(\d{1,9})\.?)(?: {2}| ?\t)[ \t]*(?=\S)/y;

/** Unsanitised HTML, with marks. It holds no tag of the writer's unless the text has a `<`. */
export function parseFossilWiki(text: string, mode: WikiMode): string {
  return new WikiParser(text, mode).parse();
}

class WikiParser {
  private readonly tree = new Tree();
  private position = 0;
  private isInNowiki = false;
  private readonly nextPositions = new Map<string, number>();

  constructor(
    private readonly text: string,
    private readonly mode: WikiMode,
  ) {}

  parse(): string {
    if (this.mode === "page") {
      this.beginLine(true);
    }
    while (this.position < this.text.length) {
      const end = matchAt(SPECIAL, this.text, this.position)?.index ?? this.text.length;
      if (end > this.position || !this.special()) {
        const start = this.position;
        this.position = Math.max(end, start + 1);
        this.tree.add(escapeHtml(this.text.slice(start, this.position)));
      }
    }
    return this.tree.finish();
  }

  /** Whether the character here began some markup, which has now been read. */
  private special(): boolean {
    const { mode, tree } = this;
    const character = this.text[this.position];
    const hasTags = mode !== "links" && mode !== "verbatim";
    if (character === "<" || character === "&") {
      return hasTags && (character === "<" ? this.tag() : this.entity());
    }
    if (this.isInNowiki || mode === "html" || mode === "label") {
      return false;
    }
    if (character === "[") {
      return this.link();
    }
    if (mode !== "page" || (character === "\n" ? tree.isPreformatted : tree.isInCode)) {
      return false;
    }
    if (character === "\n") {
      const isParagraph = this.read(BLANK_LINES) !== null;
      this.position += isParagraph ? 0 : 1;
      tree.add("\n");
      this.beginLine(isParagraph);
      return true;
    }
    const rest = this.text.slice(this.position);
    return this.take(character === "$" ? matchMath(rest, this.text[this.position - 1] ?? "") : matchMacro(rest));
  }

  private beginLine(isParagraph: boolean): void {
    const item = this.read(ITEM_MARKER);
    if (isParagraph) {
      this.tree.breakParagraph(item === null && this.read(GAP) !== null);
    }
    if (item !== null) {
      this.tree.addItem(item[1] === "*" ? "ul" : "ol", item[2]);
    }
  }

  private entity(): boolean {
    const entity = this.read(ENTITY);
    this.tree.add(entity?.[0] ?? "");
    return entity !== null;
  }

  private tag(): boolean {
    const start = this.position;
    const [, slash, typed = "", suffix, attributes = ""] = this.read(TAG) ?? [];
    const name = typed.toLowerCase();
    const tag = name === "title" ? "h1" : name;
    const hasBlocks = this.mode === "page" || this.mode === "html";
    if (name === "verbatim" && !slash && this.mode !== "label") {
      this.verbatim(suffix?.slice(1) ?? attributeIn(attributes, "id") ?? "", attributes);
    } else if (name === "nowiki") {
      this.isInNowiki = !slash;
    } else if (suffix !== undefined || !(INLINE_TAGS.includes(tag) || BLOCK_TAGS.includes(tag))) {
      this.position = start;
      return false;
    } else if (!hasBlocks && BLOCK_TAGS.includes(tag)) {
      this.tree.add(" ");
    } else {
      if (!slash) {
        this.tree.openTag(tag, name === "title" ? ' align="center"' : attributes);
      }
      if (slash || /["'\s]\/$/.test(attributes)) {
        this.tree.closeTag(tag);
      }
    }
    return true;
  }

  /** It ends at the closing tag with the same id, or with the text. */
  private verbatim(id: string, attributes: string): void {
    const closing = /<\/verbatim(?:-(\w+)|\s+id=["']?([\w-]+)["']?)?\s*>/gi;
    let end = matchAt(closing, this.text, this.position);
    while (end !== null && (end[1] ?? end[2] ?? "") !== id) {
      end = closing.exec(this.text);
    }
    const content = this.text.slice(this.position, end?.index).replace(/^[ \t]*\n/, "");
    this.position = end === null ? this.text.length : closing.lastIndex;

    const [type = "", ...modifiers] = (attributeIn(attributes, "type") ?? "").trim().split(/\s+/);
    const code = /\slinks\b/i.test(attributes) ? parseFossilWiki(content, "verbatim") : escapeHtml(content);
    if (this.mode === "comment") {
      this.tree.add(`<code>${code}</code>`);
    } else if (type === "pikchr") {
      this.tree.addBlock(diagramMark(content, modifiers.join(" ")));
    } else {
      const typed = type === "" ? code : `<code class="language-${escapeHtml(type)}">${code}</code>`;
      this.tree.addBlock(`<pre class="verbatim">${typed}</pre>`);
    }
  }

  private link(): boolean {
    const { text, position, mode } = this;
    const formatLabel = (label: string): string =>
      mode === "page" || mode === "comment" ? parseFossilWiki(label, "label") : escapeHtml(label);
    if (text[position + 1] === "[") {
      return mode === "page" && !this.tree.isInCode && this.take(matchPageLink(text.slice(position), formatLabel));
    }
    const end = this.next("]");
    const targetEnd = Math.min(end, this.next("|"));
    if (end === Number.POSITIVE_INFINITY || targetEnd - position > MAX_TARGET_LENGTH || this.next("[") < targetEnd) {
      return false;
    }
    const raw = text.slice(position, end + 1);
    const typed = text.slice(position + 1, targetEnd);
    const target = targetEnd < end ? typed.trimEnd() : typed;
    if (!isUrl(target) && !isPageName(target.replace(/^wiki:/, ""))) {
      const isBroken = mode === "page" && raw.length < MAX_BROKEN_LINK_LENGTH && !/\S/.test(text[position - 1] ?? "");
      return isBroken && this.take({ raw, html: `<span class="brokenlink">${formatLabel(raw)}</span>` });
    }
    const label = text.slice(targetEnd + 1, end).trim();
    const syntax = mode === "page" || mode === "verbatim" ? "wiki" : "comment";
    const html = linkMark(syntax, target, label === "" ? undefined : formatLabel(label));
    // Verbatim text keeps its brackets, which a link to a hash has of its own.
    return this.take({ raw, html: mode === "verbatim" && !isHashPrefix(target) ? `[${html}]` : html });
  }

  /** Where a character next occurs after this one. Remembered, so that unclosed brackets cost one search in all. */
  private next(character: string): number {
    let found = this.nextPositions.get(character) ?? -1;
    if (found <= this.position) {
      found = this.text.indexOf(character, this.position + 1);
      found = found < 0 ? Number.POSITIVE_INFINITY : found;
      this.nextPositions.set(character, found);
    }
    return found;
  }

  private read(pattern: RegExp): RegExpExecArray | null {
    const match = matchAt(pattern, this.text, this.position);
    this.position += match?.[0].length ?? 0;
    return match;
  }

  private take(match: Match | undefined): boolean {
    if (match !== undefined) {
      this.tree.add(match.html);
      this.position += match.raw.length;
    }
    return match !== undefined;
  }
}

function attributeIn(attributes: string, name: string): string | undefined {
  const match = new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|(\\S+))`, "i").exec(attributes);
  return match?.[1] ?? match?.[2] ?? match?.[3];
}
