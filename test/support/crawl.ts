// Follows a site's links, as a search engine would.
import { unescapeHtml } from "./listings.ts";
import { MOUNT, ORIGIN } from "./site.ts";

/**
 * Yields `{ target, reply, fault }` for each page reached from `starts`, breadth first. `get` takes an encoded path and
 * query below the mount point. Of the addresses that differ only in their values, about `perFamily` are fetched.
 * `fault` tells of a server error, or of a dead link that is not in a text that someone wrote.
 */
export async function* crawl(get, starts, perFamily) {
  const queue = new Map(starts.map((target) => [target, { from: "the start", isProse: false }]));
  const counts = new Map();
  for (const [target, { from, isProse }] of queue) {
    const reply = await get(target);
    const isFaulty = reply.status >= (isProse || isOwnTab(target, from) ? 500 : 400);
    yield { target, reply, fault: isFaulty ? `${reply.status} ${target}, linked from ${from}` : undefined };
    for (const link of linksOf(reply, isProse)) {
      const next = resolve(link.href, target);
      const family = next && familyOf(next);
      const count = counts.get(family) ?? 0;
      if (next !== undefined && !queue.has(next) && (count < perFamily || link.isRedirect)) {
        counts.set(family, count + 1);
        queue.set(next, { from: target, isProse: link.isProse });
      }
    }
  }
}

/** The page and the names of the parameters. */
export function familyOf(target) {
  const { pathname, searchParams } = new URL(target, ORIGIN);
  const [, page, ...rest] = pathname.split("/");
  return `/${page}${rest.length > 0 ? "/…" : ""}?${[...searchParams.keys()].sort().join("&")}`;
}

/** A wiki page that is new or deleted has the status 404, but its editor and its history still lead back to it. */
function isOwnTab(target, from) {
  const nameIn = (address) => new URL(address, ORIGIN).searchParams.get("name");
  return target.startsWith("/wiki?name=") && from.startsWith("/w") && nameIn(target) === nameIn(from);
}

export function isHtml({ headers }) {
  return headers["content-type"]?.startsWith("text/html") === true;
}

/** Undefined for another site. A link that leaves the mount point gives a path that is found dead. */
function resolve(href, target) {
  const url = URL.parse(href, ORIGIN + MOUNT + target);
  if (url?.origin !== ORIGIN) {
    return undefined;
  }
  return (url.pathname.startsWith(MOUNT) ? url.pathname.slice(MOUNT.length) : `/outside${url.pathname}`) + url.search;
}

function* linksOf(reply, isProse) {
  if (reply.headers.location !== undefined) {
    yield { href: reply.headers.location, isProse, isRedirect: true };
  }
  // A checked-in HTML file has no skin, and the page for something missing speaks of the address that led to it.
  const isAllProse = !reply.text.includes("/style.css") || (isProse && reply.status === 404);
  let proseDepth = isAllProse ? Number.POSITIVE_INFINITY : 0;
  for (const [tag] of isHtml(reply) ? reply.text.matchAll(/<\/?[a-z][^>]*>/g) : []) {
    if (proseDepth > 0 || /^<div class=.(markup|fossil-doc)/.test(tag)) {
      proseDepth += tag.startsWith("<div") ? 1 : tag === "</div>" ? -1 : 0;
    }
    const href = /\s(?:href|src)="([^"]*)"/.exec(tag)?.[1];
    if (href !== undefined && !tag.startsWith("<base")) {
      yield { href: unescapeHtml(href), isProse: proseDepth > 0 || tag.includes('class="missing"') };
    }
  }
}
