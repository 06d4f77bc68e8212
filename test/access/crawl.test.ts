import { expect, it } from "vitest";
import { crawl, familyOf } from "../support/crawl.ts";
import { fullRepository, LOGINS, MARKERS } from "../support/full-repository.ts";
import { testSite } from "../support/site.ts";

const { repo, hidden } = fullRepository();
const site = testSite(repo);

/** What each may see, of all that is hidden from someone. */
const ROLES = [
  ["visitor", []],
  ["reader", []],
  ["developer", ["ticketContact"]],
  ["author", ["held"]],
  ["moderator", ["held"]],
  ["admin", ["private", "held", "ticketContact", "userContact"]],
];

const PER_FAMILY = 15;
const STARTS = ["/", "/sitemap", "/timeline?n=all&v&unhide", "/dir", "/tree", "/search?s=text", "/search?s=example"];

/** The kinds of hidden thing that a reply gives away, by their marker word or by a hash that was not asked for. */
function secretsIn(target, { text, headers }) {
  const sent = text + JSON.stringify(headers);
  const tells = (sign) => sent.includes(sign) && !target.includes(sign);
  const signsOf = (kind) => [MARKERS[kind], ...(hidden[kind] ?? []).map((hash) => hash.slice(0, 10))];
  return Object.keys(MARKERS).filter((kind) => signsOf(kind).some(tells));
}

it.each(ROLES)("shows the %s no error, no dead link, and of what is hidden only %j", async (role, allowed) => {
  const faults = [];
  const seen = new Set();
  const families = new Set();
  const get = (target) => site.get(target, { as: LOGINS[role] });
  for await (const { target, reply, fault } of crawl(get, STARTS, PER_FAMILY)) {
    families.add(familyOf(target));
    faults.push(...(fault === undefined ? [] : [fault]));
    for (const kind of secretsIn(target, reply)) {
      seen.add(kind);
      faults.push(...(allowed.includes(kind) ? [] : [`${target} shows what is ${kind}`]));
    }
  }
  expect(faults).toEqual([]);
  expect([...seen].sort()).toEqual(allowed.toSorted());
  expect(families.size).toBeGreaterThan(60);
});

it("shows a visitor nothing hidden at any address that an administrator can reach", async () => {
  const faults = [];
  const get = (target) => site.get(target, { as: LOGINS.admin });
  const secrets = [...hidden.private, ...hidden.held];
  const pages = "info artifact raw ci winfo tinfo ainfo forumpost tktview technote doc".split(" ");
  const starts = [
    ...STARTS,
    ...secrets.flatMap((hash) => pages.map((page) => `/${page}/${hash}`)),
    ...secrets.flatMap((hash) => [`/zip?r=${hash}`, `/timeline?c=${hash}`, `/fdiff?v1=${hash}&v2=${hash}`]),
    ...Object.values(MARKERS).flatMap((word) => [`/search?s=${word}`, `/timeline?s=${word}`]),
  ];
  for await (const { target } of crawl(get, starts, PER_FAMILY)) {
    const reply = await site.get(target);
    const isSecret = secrets.some((hash) => target.includes(hash));
    if (
      reply.status >= 500 ||
      secretsIn(target, reply).length > 0 ||
      (isSecret && reply.status === 200 && !/^\/(login|search)/.test(target))
    ) {
      faults.push(`${reply.status} ${target} ${secretsIn(target, reply)}`);
    }
  }
  expect(faults).toEqual([]);
});
