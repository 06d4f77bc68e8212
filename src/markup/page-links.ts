// The links from a text to wiki pages. Both functions ask the real parser, so they agree with what readers see.
import { isHashPrefix } from "../format/hash.ts";
import { MARKDOWN } from "../format/markup-type.ts";
import { encodeQuery } from "../web/urls.ts";
import type { LinkSyntax } from "./marks.ts";
import { languageOf, readDraft } from "./pipeline.ts";
import { attributeOf } from "./tags.ts";
import { decodeTarget, isPageName, isUrl, splitFragment } from "./targets.ts";

export interface PageLink {
  readonly name: string;
  /** False for Markdown's `[label](X)`, which leads to a page only if X exists. */
  readonly isCertain: boolean;
}

/** Every place where a target may stand. The first group comes before it, and the second is the target. */
const MARKDOWN_TARGETS = [
  /(\[\[)([^[\]|\n]{1,300}?)(?=\s*\\?\||\]\])/g,
  /(\]\(\s{0,8}<|\]:\s{0,8}<)([^<>\n]{1,500})(?=>)/g,
  /(\]\(\s{0,8})((?:[^\n()<>"]|\([^\s()]{0,100}\)){1,500}?)(?=\s{0,8}\)|\s{1,8}["'])/g,
  /(\]:\s{0,8})([^\s<]{1,500})/g,
];
const WIKI_TARGETS = [/(\[\[?)([^[\]|\n]{1,500}?)(?=\s{0,8}\||\])/g];

/** Each page once, in order. */
export function findPageLinks(text: string, mimetype: string | undefined): PageLink[] {
  const links = new Map<string, PageLink>();
  for (const [syntax, target] of targetsIn(text, mimetype)) {
    const link = pageOf(syntax, target);
    if (link !== undefined && !links.get(link.name)?.isCertain) {
      links.set(link.name, { name: link.name, isCertain: link.isCertain });
    }
  }
  return [...links.values()];
}

/** Points the links to one page at another. Code, and text that only looks like a link, stay as they are. */
export function rewritePageLinks(text: string, mimetype: string | undefined, from: string, to: string): string {
  const isMarkdown = languageOf(mimetype) === MARKDOWN;
  const places = new Map<number, { syntax: LinkSyntax; target: string; fragment: string }>();
  for (const pattern of isMarkdown ? MARKDOWN_TARGETS : WIKI_TARGETS) {
    for (const { 1: opening = "", 2: target = "", index } of text.matchAll(pattern)) {
      const syntax = opening === "[[" ? "page" : isMarkdown ? "markdown" : "wiki";
      const link = target === from && !isUrl(from) ? { name: from, fragment: "" } : pageOf(syntax, target);
      if (link?.name.normalize() === from.normalize() && (syntax === "page" || !isHashPrefix(target))) {
        places.set(index + opening.length, { syntax, target, fragment: link.fragment });
      }
    }
  }

  function replaced(change: (start: number) => string | undefined): string {
    let result = "";
    let end = 0;
    for (const [start, { target }] of [...places].sort(([a], [b]) => a - b)) {
      if (start >= end) {
        result += text.slice(end, start) + (change(start) ?? target);
        end = start + target.length;
      }
    }
    return result + text.slice(end);
  }

  // Each candidate is given a name of its own, and those that the parser then takes for targets are the real links.
  const probe = (start: number): string => `rewritten-link-${start}`;
  const real = new Set(places.size === 0 ? [] : targetsIn(replaced(probe), mimetype).map(([, target]) => target));
  return replaced((start) => {
    const place = places.get(start);
    if (place === undefined || !real.has(probe(start))) {
      return undefined;
    }
    const isLabelled = /^\s*\\?\|/.test(text.slice(start + place.target.length, start + place.target.length + 10));
    return spell(place.syntax, place.target, to, place.fragment, isLabelled);
  });
}

function targetsIn(text: string, mimetype: string | undefined): [LinkSyntax, string][] {
  const { content } = readDraft(text, { language: languageOf(mimetype) });
  return Array.from(content.matchAll(/<a data-link="[^<>]*>/g), ([tag]) => [
    attributeOf(tag, "data-link") as LinkSyntax,
    attributeOf(tag, "data-target") ?? "",
  ]);
}

function pageOf(syntax: LinkSyntax, target: string): (PageLink & { fragment: string }) | undefined {
  const [typed, fragment] = splitFragment(target);
  const [, inPath, inQuery] = /^\/wiki(?:\/([^?]+)|\?name=([^&]+))$/.exec(typed) ?? [];
  const addressed = inPath ?? inQuery?.replaceAll("+", " ");
  if (addressed === undefined && (isUrl(target) || (syntax !== "page" && isHashPrefix(target)))) {
    return undefined;
  }
  const bare = addressed ?? typed.replace(/^wiki:/, "");
  const name = addressed !== undefined || syntax === "markdown" ? decodeTarget(bare) : bare;
  // `code:rest` may be an interwiki link.
  const isCertain = bare !== typed || (syntax !== "markdown" && !/^[a-z0-9]+:(?! )/i.test(name));
  return isPageName(name) ? { name, fragment, isCertain } : undefined;
}

/** A target for a page, in the style of the one that it replaces as far as the name allows. */
function spell(syntax: LinkSyntax, old: string, name: string, fragment: string, isLabelled: boolean): string {
  const address = `/wiki${encodeQuery({ name })}${fragment}`;
  const needsPrefix = old.startsWith("wiki:") || isHashPrefix(name) || isUrl(name) || /^[a-z0-9]+:/i.test(name);
  if (syntax === "markdown") {
    const isPlain = /^[\p{L}\p{N}_./-]+$/u.test(name);
    if (old.startsWith("/wiki") || !isPlain) {
      return address;
    }
    return (needsPrefix ? "wiki:" : "") + name + fragment;
  }
  if (old.startsWith("/wiki") || /[[\]|]/.test(name)) {
    return isLabelled ? address : `${address}|${name.replace(/[[\]|<&]/g, (mark) => `&#${mark.charCodeAt(0)};`)}`;
  }
  return (needsPrefix ? "wiki:" : "") + name + fragment;
}
