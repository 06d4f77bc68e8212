import { describe, expect, it } from "vitest";
import { issueAnonymousTicket } from "../../src/auth/anonymous.ts";
import { loginCookieName } from "../../src/auth/session.ts";
import { routes } from "../../src/pages/routes.ts";
import { fullRepository, LOGINS } from "../support/full-repository.ts";
import { addUser, testSite } from "../support/site.ts";
import { addressesOf, postTo, undoing } from "./addresses.ts";

const { repo, made } = fullRepository();
const site = testSite(repo);
const addresses = addressesOf(made);

/** What each letter brings with it, in Fossil's rules. `a` and `s` bring nearly all. */
const BRINGS = { i: "o", k: "jm", w: "rnc", 3: "2", 4: "23", 5: "234", 6: "2345" };
const ORDINARY = "oigzhjfmklbprncwqte234567AC";

/** Each role's letters in full, those of `nobody` and `anonymous` among them. */
const ROLES = {
  nobody: { letters: "gjorz2" },
  anonymous: { letters: "gjorz2hmnc", headers: { cookie: `${loginCookieName(repo)}=${issueAnonymousTicket(repo)}` } },
  reader: { letters: "gjorz2hmnckptw", as: LOGINS.reader },
  developer: { letters: "gjorz2hmnckptweifb34", as: LOGINS.developer },
  moderator: { letters: "gjorz2hmnclq345w", as: LOGINS.moderator },
  admin: { letters: `${ORDINARY}a`, as: LOGINS.admin },
  setup: { letters: `${ORDINARY}as`, as: LOGINS.setup },
};

const groupsOf = (needs) =>
  needs
    .split(" ")
    .filter(Boolean)
    .map((group) => group.split("|"));
const meets = (letters, needs) => groupsOf(needs).every((group) => group.some((letter) => letters.includes(letter)));

function isRefusal({ status, headers, text }) {
  return status === 403 || /\/login\?g=/.test(headers.location ?? "") || text.includes('"FOSSIL-2002"');
}

function ask(row, method, options) {
  return method === "get" ? site.get(row.target, options) : postTo(site, row, options);
}

/** Undefined if the reply is the one that is due. Only an accepted POST may write. */
function faultOf(row, method, isDue, reply) {
  if (reply.hasWritten && !(isDue && (method === "post" || row.writesOnGet))) {
    return "wrote";
  }
  if (row[method] === undefined) {
    return reply.status === 405 || reply.text.includes('"FOSSIL-1101"') ? undefined : `${reply.status}, not 405`;
  }
  return reply.status >= 500 || isRefusal(reply) === isDue ? `${reply.status}, due: ${isDue}` : undefined;
}

const cases = addresses.flatMap((row) => ["get", "post"].map((method) => ({ row, method, needs: row[method] })));

it("knows who may use every route, and no route that is gone", () => {
  expect(addresses.map(({ path }) => path).sort()).toEqual(routes.map(({ path }) => path).sort());
});

describe.each(Object.entries(ROLES))("the role %s", (_, { letters, ...credentials }) => {
  it("is let into the pages that its letters open, and no others", async () => {
    const faults = [];
    for (const { row, method, needs } of cases) {
      const reply = await undoing(repo, () => ask(row, method, credentials));
      const fault = faultOf(row, method, needs !== undefined && meets(letters, needs), reply);
      faults.push(...(fault === undefined ? [] : [`${method} ${row.target}: ${fault}`]));
    }
    expect(faults).toEqual([]);
  });
});

it("refuses someone who has every ordinary letter but the one needed, and asks for no further letter", async () => {
  const faults = [];
  const askWith = (letters, row, method) =>
    undoing(repo, async () => {
      addUser(repo, "nobody", "");
      addUser(repo, "anonymous", "");
      addUser(repo, "tester", `h${letters}`);
      return ask(row, method, { as: "tester" });
    });
  for (const { row, method, needs } of cases.filter(({ needs }) => needs)) {
    const groups = groupsOf(needs);
    for (const group of groups) {
      const others = [...ORDINARY].filter((letter) => !meets(letter + (BRINGS[letter] ?? ""), group.join("|")));
      if (!isRefusal(await askWith(others.join(""), row, method))) {
        faults.push(`${method} ${row.target} is open without ${group}`);
      }
      for (const letter of group) {
        const fewest = groups.map((other) => (other === group ? letter : other[0])).join("");
        if (isRefusal(await askWith(fewest, row, method))) {
          faults.push(`${method} ${row.target} is closed to ${fewest}`);
        }
      }
    }
  }
  expect(faults).toEqual([]);
});

it("changes nothing when a link on another site is followed", async () => {
  const options = { as: LOGINS.setup, headers: { "sec-fetch-site": "cross-site" } };
  for (const { target, form } of addresses) {
    const withForm = `${target}${target.includes("?") ? "&" : "?"}${new URLSearchParams(form)}`;
    expect((await undoing(repo, () => site.get(withForm, options))).hasWritten, withForm).toBe(false);
  }
});

it.each([
  { origin: "http://other.test" },
  { origin: "null" },
  { origin: "http://site.test.other.test" },
  { "sec-fetch-site": "same-site" },
  { origin: undefined, referer: "http://site.test.other.test/code/", "content-type": "text/plain" },
])("takes no POST with %j, even from the setup user", async (headers) => {
  const faults = [];
  for (const row of addresses) {
    const reply = await undoing(repo, () => postTo(site, row, { as: LOGINS.setup, headers }));
    faults.push(...(reply.hasWritten || !isRefusal(reply) ? [`${row.target}: ${reply.status}`] : []));
  }
  expect(faults).toEqual([]);
});
