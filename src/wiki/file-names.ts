// Pages as files in a folder. A slash in a name is a subfolder, and what a file system would refuse is written as %XX.
import { FOSSIL_WIKI, MARKDOWN, type MarkupType, PLAIN_TEXT } from "../format/markup-type.ts";

const SUFFIXES: Readonly<Record<MarkupType, string>> = { [MARKDOWN]: "md", [FOSSIL_WIKI]: "wiki", [PLAIN_TEXT]: "txt" };
const TYPES = new Map<string, MarkupType>([
  ["md", MARKDOWN],
  ["markdown", MARKDOWN],
  ["wiki", FOSSIL_WIKI],
  ["txt", PLAIN_TEXT],
]);

/** Besides the marks that Windows forbids: a dot or slash that would make a part hidden, empty, `..` or like a file. */
const UNSAFE = /[%\\:*?"<>|]|(?<=^|\/)[./]|\/$|\.(?=(?:md|wiki|txt)\/)/gi;

/** The paths of several pages, which stay distinct on a file system that ignores case. */
export function pathsOf(pages: readonly { name: string; mimetype: MarkupType }[]): string[] {
  const taken = new Set<string>();
  return pages.map(({ name, mimetype }) => {
    const withSuffix = (stem: string): string => `${stem}.${SUFFIXES[mimetype]}`;
    const plain = withSuffix(name.replace(UNSAFE, percentEncoded));
    const folded = plain.normalize().toLowerCase();
    const path = taken.has(folded) ? withSuffix(name.replace(/[^a-z0-9 ]/gu, percentEncoded)) : plain;
    taken.add(folded);
    return path;
  });
}

/** The page that a relative path stands for; undefined for a file of another kind. */
export function pageOfPath(path: string): { name: string; mimetype: MarkupType } | undefined {
  const dot = path.lastIndexOf(".");
  const mimetype = dot < 0 ? undefined : TYPES.get(path.slice(dot + 1).toLowerCase());
  return mimetype && { name: path.slice(0, dot).replace(/(?:%[0-9a-f]{2})+/gi, percentDecoded), mimetype };
}

function percentEncoded(character: string): string {
  return Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "%$&");
}

/** What is not UTF-8 was not written by us, and stays as it is. */
function percentDecoded(encoded: string): string {
  const text = Buffer.from(encoded.replaceAll("%", ""), "hex").toString();
  return text.includes("\ufffd") ? encoded : text;
}
