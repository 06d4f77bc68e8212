// Builds balanced HTML from the text and tags of Fossil wiki markup, where writers rarely close what they open.
import { MAX_MARKUP_DEPTH } from "../../format/limits.ts";
import { BLOCK_TAGS, VOID_TAGS } from "../allowed.ts";
import { tooManyParts } from "../budget.ts";

interface Element {
  readonly tag: string;
  /** Made by the layout of the text, not by a tag in it. */
  readonly isAutomatic: boolean;
  /** Where its opening tag is in the output. */
  readonly part: number;
}

/** Leaves room for the rows, lists and links that are added inside. Tags past it are ignored. */
const MAX_DEPTH = MAX_MARKUP_DEPTH / 2 - 10;
/** Of lines, links and tags. The sanitiser would refuse such a text too, but only once it had all been built. */
const MAX_PARTS = 600_000;

const BLOCKS = new Set(BLOCK_TAGS);
const CODE = new Set(["pre", "code", "tt", "kbd", "samp"]);
const TABLE_PART = /^(?:caption|colgroup|col|thead|tbody|tfoot|tr|th|td)$/;
const ITEM = /^(?:li|dt|dd)$/;
const HOLDS_NO_PARAGRAPH = /^(?:table|thead|tbody|tfoot|tr|h\d|summary|pre)$/;

export class Tree {
  private readonly parts: string[] = [];
  private readonly open: Element[] = [];
  /** What the next content should be put in. */
  private wanted: "p" | "blockquote" | undefined;

  get isPreformatted(): boolean {
    return this.open.some(({ tag }) => tag === "pre");
  }

  get isInCode(): boolean {
    return this.open.some(({ tag }) => CODE.has(tag));
  }

  /** Text or other content of a line, as HTML. */
  add(html: string): void {
    if (this.wanted !== undefined && /\S/.test(html)) {
      this.beginParagraph();
    }
    this.emit(html);
  }

  /** A whole block, as HTML. */
  addBlock(html: string): void {
    this.beginBlock("div");
    this.emit(html);
  }

  /** At the start, and after a blank line. */
  breakParagraph(isIndented: boolean): void {
    this.closeFrom(this.open.findIndex(({ tag, isAutomatic }) => isAutomatic && tag !== "p"));
    const paragraph = this.find(/^p$/);
    // Emphasis carries on across a blank line, so the paragraph around it has to as well.
    if (paragraph >= 0 && this.open.slice(paragraph + 1).some(({ tag }) => tag !== "a")) {
      this.emit("<br><br>");
      return;
    }
    this.closeFrom(paragraph);
    this.wanted = isIndented ? "blockquote" : "p";
  }

  /** Lists of this kind never nest. */
  addItem(list: "ul" | "ol", value: string | undefined): void {
    this.wanted = undefined;
    const current = this.open.findIndex(({ tag, isAutomatic }) => isAutomatic && tag !== "p");
    if (this.open[current]?.tag === list) {
      this.closeFrom(current + 1);
    } else {
      this.closeFrom(current);
      this.beginBlock(list);
      this.push(list, "", true);
    }
    this.push("li", value === undefined ? "" : ` value="${value}"`);
  }

  openTag(tag: string, attributes: string): void {
    if (!BLOCKS.has(tag)) {
      this.closeFrom(tag === "a" ? this.find(/^a$/, BLOCKS) : -1);
      this.beginParagraph();
    } else if (TABLE_PART.test(tag) && this.find(/^table$/) < 0) {
      return;
    } else {
      this.beginBlock(tag);
      this.makePlaceFor(tag);
    }
    if (VOID_TAGS.includes(tag)) {
      this.emit(`<${tag}${attributes}>`);
    } else if (this.open.length < MAX_DEPTH) {
      this.push(tag, attributes);
    }
  }

  /** Closes everything opened inside it too. A stray one is ignored. */
  closeTag(name: string): void {
    const isHeading = /^h\d$/.test(name);
    const index = this.open.findLastIndex(({ tag }) => tag === name || (isHeading && /^h\d$/.test(tag)));
    this.closeFrom(index);
  }

  finish(): string {
    this.closeFrom(0);
    return this.parts.join("");
  }

  private beginParagraph(): void {
    const { wanted } = this;
    this.wanted = undefined;
    const parent = this.open.findLast(({ tag }) => BLOCKS.has(tag))?.tag ?? "";
    if (wanted !== undefined && !HOLDS_NO_PARAGRAPH.test(parent)) {
      this.push(wanted, "", true);
    }
  }

  private beginBlock(tag: string): void {
    if (this.wanted === "blockquote" && !ITEM.test(tag) && !TABLE_PART.test(tag)) {
      this.beginParagraph();
    }
    this.wanted = undefined;
    const index = this.find(/^p$/);
    const paragraph = this.open[index];
    if (paragraph?.isAutomatic && index < this.open.length - 1) {
      // A paragraph cannot hold a block, and the writer's own tags matter more.
      this.parts[paragraph.part] = "";
      this.open.splice(index, 1);
    } else {
      this.closeFrom(index);
    }
  }

  /** Ends the item, cell or row before, and supplies a missing list or row. */
  private makePlaceFor(tag: string): void {
    if (ITEM.test(tag)) {
      const list = this.find(tag === "li" ? /^[uo]l$/ : /^dl$/);
      if (list >= 0) {
        this.closeFrom(list + 1);
      } else {
        this.push(tag === "li" ? "ul" : "dl", "");
      }
    } else if (tag === "td" || tag === "th") {
      this.closeFrom(this.find(/^(?:tr|thead|tbody|tfoot|table)$/) + 1);
      if (this.open.at(-1)?.tag !== "tr") {
        this.push("tr", "");
      }
    } else if (TABLE_PART.test(tag)) {
      const parents =
        tag === "tr" ? /^(?:thead|tbody|tfoot|table)$/ : tag === "col" ? /^(?:colgroup|table)$/ : /^table$/;
      this.closeFrom(this.find(parents) + 1);
    }
  }

  /** The innermost open element that matches, unless one of the barriers is inside it. */
  private find(pattern: RegExp, barriers?: ReadonlySet<string>): number {
    const index = this.open.findLastIndex(({ tag }) => pattern.test(tag) || barriers?.has(tag));
    return pattern.test(this.open[index]?.tag ?? "") ? index : -1;
  }

  private push(tag: string, attributes: string, isAutomatic = false): void {
    this.open.push({ tag, isAutomatic, part: this.parts.length });
    this.emit(`<${tag}${attributes}>`);
  }

  private emit(html: string): void {
    if (this.parts.push(html) > MAX_PARTS) {
      throw tooManyParts();
    }
  }

  private closeFrom(index: number): void {
    while (index >= 0 && this.open.length > index) {
      this.emit(`</${this.open.pop()?.tag}>`);
    }
  }
}
