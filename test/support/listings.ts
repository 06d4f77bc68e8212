// What a page lists, read from Shale's markup and from stock Fossil's.
import { expect } from "vitest";
import { stockPage } from "./stock-page.ts";

const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#39;": "'" };

export function unescapeHtml(text) {
  return text.replace(/&[#\w]+;/g, (entity) => ENTITIES[entity] ?? entity);
}

function captures(page, pattern) {
  return [...String(page).matchAll(pattern)].map(([, text]) => unescapeHtml(text));
}

/** The hashes of a timeline's events, in order. */
export function eventsIn(page) {
  return captures(page, /data-hash="(\w+)"/g);
}

/** The names in a directory list or a tree, in order. */
function filesIn(page) {
  return captures(page, /<li class="(?:dir|file)[^>]*>.*?<(?:a |summary)[^>]*>([^<]*)/gs);
}

/** The page as plain text, with single spaces. */
export function wordsIn(page) {
  return captures(page.replace(/<[^>]*>/g, "").replace(/\s+/g, " "), /(.+)/g)[0];
}

/** Gives the events that both list, which is the same in both. Stock names a technote by its id, and not by its hash. */
export async function expectStockEvents(site, target, technotes = {}) {
  const stock = captures(stockPage(site.repo.path, target), /timelineModernDetail'>.*?\/(?:info|technote)\/(\w{10})/gs);
  const reply = await site.get(target);
  expect(reply.status, target).toBe(200);
  const ours = eventsIn(reply.text).map((hash) => (technotes[hash] ?? hash).slice(0, 10));
  expect(ours, target).toEqual(stock);
  return ours;
}

/** Gives the names that both list. Stock's tree starts with the project's name. */
export async function expectStockFiles(site, target) {
  const ours = filesIn((await site.get(target)).text);
  expect(ours, target).toEqual(filesIn(stockPage(site.repo.path, target)).slice(target.includes("type=tree") ? 1 : 0));
  return ours;
}
