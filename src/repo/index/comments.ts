// The pieces of the comments that Fossil composes for the timeline, which are stored as wiki markup.
import type { Rows } from "./rows.ts";

const ENTITIES: Readonly<Record<string, string>> = { "<": "lt", ">": "gt", "&": "amp", '"': "quot", "'": "#39" };

export function escaped(text: string): string {
  return text.replace(/[<>&"']/g, (character) => `&${ENTITIES[character]};`);
}

/** A hash as it stands in a link's target. */
export function hashForUrl(rows: Rows, hash: string): string {
  return hash.slice(0, Math.min(Math.max(shownDigits(rows) + 6, 16), 40));
}

export function hashLink(rows: Rows, hash: string, path = ""): string {
  return `[${path}${hashForUrl(rows, hash)}|${hash.slice(0, shownDigits(rows))}]`;
}

function shownDigits({ repo }: Rows): number {
  return Math.min(Math.max(repo.config.number("hash-digits", 10), 6), 40);
}
