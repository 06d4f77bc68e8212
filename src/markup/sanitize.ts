import type SanitizeHtml from "sanitize-html";
import { MAX_MARKUP_DEPTH, MAX_PAGE_BYTES } from "../format/limits.ts";
import { tooDeep, tooManyParts, withinBudget } from "./budget.ts";
import { MARK_ATTRIBUTES } from "./marks.ts";

/** Several times what a page of the greatest size has. It bounds the work of every later stage. */
const MAX_ELEMENTS = 200_000;
const MAX_HTML_LENGTH = 6 * MAX_PAGE_BYTES;
/** The sanitiser takes quadratic time on some input, but below this length that costs less than a time limit does. */
const HARMLESS_LENGTH = 50_000;

const words = (list: string): string[] => list.split(" ");

export const INLINE_TAGS = words(
  "a abbr b bdi bdo big br cite code del dfn em font i img ins kbd label mark meter nobr picture progress q rp rt " +
    "ruby s samp small source span strike strong sub sup time tt u var wbr audio video track",
);
export const BLOCK_TAGS = words(
  "address article aside blockquote center details div figcaption figure footer h1 h2 h3 h4 h5 h6 header hr nav p " +
    "pre section summary ul ol li dl dt dd table caption thead tbody tfoot tr th td col colgroup",
);
export const VOID_TAGS = words("br col hr img input source track wbr");

const HTML_TAGS = new Set([...INLINE_TAGS, ...BLOCK_TAGS, "input"]);
const SVG_TAGS = new Set(words("svg g path rect circle ellipse line polyline polygon text tspan"));

const SVG_ATTRIBUTES = words(
  "viewbox d x y x1 y1 x2 y2 cx cy r rx ry dx dy points transform fill fill-rule fill-opacity opacity stroke " +
    "stroke-width stroke-dasharray stroke-linecap stroke-linejoin font-size text-anchor dominant-baseline",
);
const MEDIA_ATTRIBUTES = words("src controls loop muted poster preload");

const STRICT: SanitizeHtml.IOptions = {
  allowedTags: [...HTML_TAGS, ...SVG_TAGS],
  allowedAttributes: {
    "*": words(
      "align alt aria-hidden aria-label bgcolor border cellpadding cellspacing cite class clear color colspan " +
        "compact datetime dir face height high hspace id lang low max min open optimum reversed rowspan scope size " +
        "span start style title type valign value vspace width",
    ),
    ...Object.fromEntries([...SVG_TAGS].map((tag) => [tag, SVG_ATTRIBUTES])),
    ...MARK_ATTRIBUTES,
    a: ["href", "name", "target", "download", ...MARK_ATTRIBUTES.a],
    img: words("src srcset sizes loading"),
    source: words("src srcset sizes media"),
    track: words("src kind srclang label default"),
    audio: MEDIA_ATTRIBUTES,
    video: MEDIA_ATTRIBUTES,
    input: ["checked", "disabled"],
  },
  allowedSchemes: words("http https ftp ftps sftp ssh git mailto tel sms irc ircs xmpp matrix news gemini magnet"),
  allowedSchemesByTag: { img: ["http", "https", "data"] },
  allowedSchemesAppliedToAttributes: words("href src cite poster"),
  transformTags: {
    "*": (tagName, { style, ...others }) => {
      const attribs = tagName === "input" ? checkbox(others) : others;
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
  const sanitizeHtml = require("sanitize-html") as typeof SanitizeHtml;
  if (html.length > MAX_HTML_LENGTH) {
    throw tooManyParts();
  }
  const work = (): string =>
    sanitizeHtml(isTrusted ? html : showUnknownTags(html), {
      ...(isTrusted ? LENIENT : STRICT),
      ...countingTags(),
      selfClosing: [...sanitizeHtml.defaults.selfClosing, ...VOID_TAGS],
      parseStyleAttributes: false,
    });
  return html.length > HARMLESS_LENGTH ? withinBudget(html.length, work) : work();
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

/** Drops the declarations that could lay something over the site's own controls, fetch something, or hide doing so. */
function harmlessStyle(style: string): string {
  const risky = /^\s*(?:position|z-index|behavior|-moz-binding)\s*:|\\|\/\*|url\(|image-set\(|expression\(/i;
  return style
    .split(";")
    .filter((declaration) => !risky.test(declaration))
    .join(";");
}
