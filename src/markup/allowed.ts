// The HTML that users' texts may hold.
import { MARK_ATTRIBUTES } from "./marks.ts";

/** Several times what a page of the greatest size has. It bounds the work of every stage after the sanitiser. */
export const MAX_ELEMENTS = 200_000;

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

export const HTML_TAGS = new Set([...INLINE_TAGS, ...BLOCK_TAGS, "input"]);
export const SVG_TAGS = new Set(words("svg g path rect circle ellipse line polyline polygon text tspan"));

const SVG_ATTRIBUTES = words(
  "viewbox d x y x1 y1 x2 y2 cx cy r rx ry dx dy points transform fill fill-rule fill-opacity opacity stroke " +
    "stroke-width stroke-dasharray stroke-linecap stroke-linejoin font-size text-anchor dominant-baseline",
);
const MEDIA_ATTRIBUTES = words("src controls loop muted poster preload");

/** By tag. Those under `*` are for every tag. */
export const ATTRIBUTES: Record<string, string[]> = {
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
};

export const ADDRESS_ATTRIBUTES = words("href src cite poster");
export const SCHEMES = words("http https ftp ftps sftp ssh git mailto tel sms irc ircs xmpp matrix news gemini magnet");

/** Drops the declarations that could lay something over the site's own controls, fetch something, or hide doing so. */
export function harmlessStyle(style: string): string {
  const risky = /^\s*(?:position|z-index|behavior|-moz-binding)\s*:|\\|\/\*|url\(|image-set\(|expression\(/i;
  return style
    .split(";")
    .filter((declaration) => !risky.test(declaration))
    .join(";");
}
