import type SanitizeHtml from "sanitize-html";
import { MAX_MARKUP_DEPTH, MAX_PAGE_BYTES } from "../format/limits.ts";
import {
  ADDRESS_ATTRIBUTES,
  ATTRIBUTES,
  HTML_TAGS,
  harmlessStyle,
  MAX_ELEMENTS,
  SCHEMES,
  SVG_TAGS,
  VOID_TAGS,
} from "./allowed.ts";
import { tooDeep, tooManyParts, withinBudget } from "./budget.ts";
import { copyIfTidy } from "./tidy.ts";

const MAX_HTML_LENGTH = 6 * MAX_PAGE_BYTES;
/** The sanitiser takes quadratic time on some input, but below this length that costs less than a time limit does. */
const UNGUARDED_LENGTH = 50_000;

const STRICT: SanitizeHtml.IOptions = {
  allowedTags: [...HTML_TAGS, ...SVG_TAGS],
  allowedAttributes: ATTRIBUTES,
  allowedSchemes: SCHEMES,
  allowedSchemesByTag: { img: ["http", "https", "data"] },
  allowedSchemesAppliedToAttributes: ADDRESS_ATTRIBUTES,
  transformTags: {
    "*": (tagName, typed) => {
      const { style } = typed;
      const attribs = tagName === "input" ? checkbox(typed) : typed;
      return { tagName, attribs: style === undefined ? attribs : { ...attribs, style: harmlessStyle(style) } };
    },
  },
};

const LENIENT: SanitizeHtml.IOptions = {
  allowedTags: false,
  allowedAttributes: false,
  allowVulnerableTags: true,
  allowedSchemesAppliedToAttributes: [],
};

/**
 * Balanced HTML with nothing that can run or cover the page. A tag that is not allowed is shown as text. Trusted HTML
 * is only balanced.
 */
export function sanitize(html: string, isTrusted = false): string {
  if (html.length > MAX_HTML_LENGTH) {
    throw tooManyParts();
  }
  return copyIfTidy(html) ?? sanitizeFully(html, isTrusted);
}

export function sanitizeFully(html: string, isTrusted: boolean): string {
  const sanitizeHtml = require("sanitize-html") as typeof SanitizeHtml;
  const work = (): string =>
    sanitizeHtml(isTrusted ? html : showUnknownTags(html), {
      ...(isTrusted ? LENIENT : STRICT),
      ...countingTags(),
      selfClosing: [...sanitizeHtml.defaults.selfClosing, ...VOID_TAGS],
      parseStyleAttributes: false,
    });
  return html.length > UNGUARDED_LENGTH ? withinBudget(html.length, work) : work();
}

function countingTags(): SanitizeHtml.IOptions {
  let depth = 0;
  let elements = 0;
  return {
    // The parser's time for each tag grows with the depth.
    onOpenTag() {
      if (++depth > MAX_MARKUP_DEPTH) {
        throw tooDeep();
      }
      if (++elements > MAX_ELEMENTS) {
        throw tooManyParts();
      }
    },
    onCloseTag() {
      depth--;
    },
  };
}

/** Writers mean `List<String>` and `<path>` as text. Safety does not rest on this: the sanitiser drops what is left. */
function showUnknownTags(html: string): string {
  let isInSvg = false;
  return html.replace(/<(\/?)([a-z][^\s/<>]*)/gi, (start, slash: string, name: string) => {
    const tag = name.toLowerCase();
    const isKnown = HTML_TAGS.has(tag) || tag === "svg" || (isInSvg && SVG_TAGS.has(tag));
    isInSvg = tag === "svg" ? slash === "" : isInSvg;
    return isKnown ? start : `&lt;${start.slice(1)}`;
  });
}

/** The only control that a text may hold is the box of a task list. */
function checkbox({ checked }: SanitizeHtml.Attributes): SanitizeHtml.Attributes {
  const state: SanitizeHtml.Attributes = checked === undefined ? {} : { checked: "" };
  return { ...state, disabled: "", type: "checkbox", "aria-label": checked === undefined ? "To do" : "Done" };
}
