// Where a skin's parts come from: the executable, the repository or a folder.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { errorCode, Misconfigured } from "../format/errors.ts";
import { decodeText } from "../format/text.ts";
import type { Repository } from "../repo/repository.ts";
import { readAsset } from "../runtime/assets.ts";
import { CUSTOM } from "./names.ts";

export const PARTS = ["css", "header", "footer", "details", "js"] as const;
export type PartName = (typeof PARTS)[number];

export interface Skin {
  /** A built-in name, a draft's, or `custom`. */
  readonly name: string;
  readonly isBuiltIn: boolean;
  part(name: PartName): string;
}

type Parts = Partial<Record<PartName, string>>;

const builtInParts = new Map<string, string>();

/** None of ours has a script. */
export function builtInSkin(name: string): Skin {
  const read = (part: PartName): string => {
    const path = `skins/${name}/${part}.txt`;
    const text = builtInParts.get(path) ?? readAsset(path).toString();
    builtInParts.set(path, text);
    return text;
  };
  return { name, isBuiltIn: true, part: (part) => (part === "js" ? "" : read(part)) };
}

/** The setting that holds one part of the stored skin or of a draft. */
export function settingOf(name: string, part: PartName): string {
  return name === CUSTOM ? part : `${name}-${part}`;
}

/** The skin or the draft that a repository holds, if it holds any part of it. */
export function storedSkin(repo: Repository | undefined, name = CUSTOM): Skin | undefined {
  const parts = storedParts(repo, name);
  return Object.values(parts).some((text) => text !== undefined) ? complete(name, parts) : undefined;
}

/** The files are read for every page, so that a change to one shows at once. */
export function folderSkin(folder: string, repo: Repository | undefined): Skin {
  const stored = storedParts(repo, CUSTOM);
  const parts = PARTS.map((part) => [part, readPart(join(folder, `${part}.txt`)) ?? stored[part]]);
  return complete(CUSTOM, Object.fromEntries(parts));
}

/** The value of a `key: value` line in the skin's details. */
export function detailOf(skin: Skin, key: string): string | undefined {
  const lines = skin.part("details").split("\n");
  return lines.map((line) => line.trim().split(/[\s:]+/)).findLast(([name]) => name === key)?.[1];
}

function storedParts(repo: Repository | undefined, name: string): Parts {
  return Object.fromEntries(PARTS.map((part) => [part, repo?.config.text(settingOf(name, part))]));
}

function readPart(path: string): string | undefined {
  try {
    return decodeText(readFileSync(path));
  } catch (cause) {
    if (errorCode(cause) === "ENOENT") {
      return undefined;
    }
    throw new Misconfigured("The skin cannot be read.", { detail: `${path}: ${errorCode(cause)}`, cause });
  }
}

/**
 * Borrows the missing parts. Those that are there were probably written for Fossil's default skin, whose layout
 * `classic` has, unless they name the masthead of our own default.
 */
function complete(name: string, parts: Parts): Skin {
  const layout = [parts.header, parts.footer, parts.css].filter((text) => text !== undefined);
  const isOurs = layout.length === 0 || layout.some((text) => text.includes("masthead"));
  const lender = builtInSkin(isOurs ? "default" : "classic");
  const borrow = (part: PartName): string =>
    /\bdiv\.(?:header|mainmenu|footer)\b/.test(parts.css ?? "") ? withDivisions(lender.part(part)) : lender.part(part);
  return { name, isBuiltIn: false, part: (part) => parts[part] ?? borrow(part) };
}

/** Older style sheets know the landmarks only as `div` elements. */
function withDivisions(template: string): string {
  const roles: Readonly<Record<string, string>> = { header: "banner", nav: "navigation", footer: "contentinfo" };
  return template
    .replace(/<(header|nav|footer) /g, (_, element: string) => `<div role="${roles[element]}" `)
    .replace(/<\/(?:header|nav|footer)>/g, "</div>");
}
