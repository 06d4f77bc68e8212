import { expect } from "vitest";
import { listHeld } from "../../src/repo/moderation.ts";
import { Sight } from "../../src/repo/sight.ts";
import { addUser, MOUNT, testSite } from "./site.ts";

/**
 * A site with tickets and a forum that anyone may read. Besides the usual users it has dave, who may only report,
 * comment and post under moderation, and mona, who moderates everything but sees no contact details.
 */
export function communitySite(repo = undefined) {
  const site = testSite(repo);
  addUser(site.repo, "nobody", "gjorz2");
  addUser(site.repo, "dave", "nc3");
  addUser(site.repo, "mona", "lq5w");

  /** Posts a form that must be accepted, and gives the hash or id in the address that it leads to. */
  async function submit(as, target, form) {
    const reply = await site.post(target, form, { as });
    expect(reply.status, reply.text).toBe(303);
    return /[0-9a-f]{40,}/.exec(reply.headers.location)?.[0];
  }

  const held = () => listHeld(site.repo, Sight.everything(site.repo)).map(({ hash }) => hash);
  const read = async (target, as = undefined) => (await site.get(target, { as })).text;

  /** The addresses that a search lists, in order, below the mount point. */
  async function find(words, as = undefined, query = "") {
    const reply = await site.get(`/search?s=${encodeURIComponent(words)}${query}`, { as });
    expect(reply.status, reply.text).toBe(200);
    return hitsIn(reply.text).map((href) => href.slice(MOUNT.length));
  }

  return { ...site, submit, held, read, find };
}

export function hitsIn(page) {
  return [...page.matchAll(/<li data-item><a href="([^"]*)"/g)].map(([, href]) => href);
}

/** The ids that a ticket list links to, in order. */
export function ticketsIn(page) {
  return [...page.matchAll(/class="ticket-title"><a href="[^"]*\/([0-9a-f]{40})"/g)].map(([, id]) => id);
}
