import { expect, it, vi } from "vitest";
import { Params } from "../../src/web/params.ts";
import { fullRepository, LOGINS } from "../support/full-repository.ts";
import { testSite } from "../support/site.ts";
import { addressesOf, postTo, undoing } from "./addresses.ts";

const { repo, made } = fullRepository();
const site = testSite(repo);
let requests = 0;

/** Each request has an address of its own, so that the wrong passwords among them lock no one out. */
const asSetup = () => ({ as: LOGINS.setup, remoteAddress: `2001:db8:${(requests++).toString(16)}::1` });

const ODD_VALUES = [
  ...[
    "",
    " ",
    "0",
    "-1",
    "1.5",
    "999999999999999",
    "1e400",
    "9999-99-99",
    "0000-00-00",
    "now",
    "constructor",
    "__proto__",
  ],
  ...["a\0b", "a\r\nb", "%", "'\"<[(*\\", "../..", "/", "😀\u0301", "tag:", "rid:0", "root:tip", "x".repeat(70_000)],
  ...[made.t1, made.w1, made.k1, made.p2, made.e1, made.g1, made.cluster, made.onPage, made.onPage.file].map(
    ({ hash }) => hash,
  ),
];

/** The names that a request looks up, so that a new parameter is tried without being listed here. */
async function parametersOf(request) {
  const spies = ["get", "has", "all"].map((method) => vi.spyOn(Params.prototype, method));
  const { status, text } = await undoing(repo, request);
  expect(status < 400 && !text.includes("resultCode"), `${status} ${site.logged.at(-1)}`).toBe(true);
  const names = spies.flatMap((spy) => spy.mock.calls.map(([name]) => name));
  vi.restoreAllMocks();
  return [...new Set(names)].filter((name) => !name.startsWith("login-"));
}

/** The parameter takes the place of any of its name, and `name` of the rest of the path. */
function withParameter({ path, target }, name, value) {
  const url = new URL(name === "name" ? path + target.replace(/^[^?]*/, "") : target, "http://site.test");
  url.searchParams.set(name, value);
  return url.pathname + url.search;
}

const rows = addressesOf(made).filter(({ isAbsent }) => !isAbsent);
const short = (value) => JSON.stringify(value.slice(0, 20));

it.each(rows.filter(({ get }) => get !== undefined))(
  "GET $path answers any value, or names the parameter",
  async (row) => {
    const faults = [];
    for (const name of await parametersOf(() => site.get(row.target, asSetup()))) {
      for (const value of ODD_VALUES) {
        const { status } = await site.get(withParameter(row, name, value), asSetup());
        const isNamed = [`"${name}"`, `A page ${name} `].some((words) => site.logged.at(-1)?.includes(words));
        if (status >= 500 || (status === 400 && value !== "" && !isNamed)) {
          faults.push(`${name}=${short(value)}: ${status} ${site.logged.at(-1).slice(0, 300)}`);
        }
      }
    }
    expect(faults).toEqual([]);
  },
);

it.each(rows.filter(({ post }) => post !== undefined))("POST $path fails for no value", async (row) => {
  const faults = [];
  const read = await parametersOf(() => postTo(site, row, asSetup()));
  for (const name of new Set([...read, ...Object.keys(row.json ?? {})])) {
    for (const value of ODD_VALUES) {
      const { status } = await undoing(repo, () => postTo(site, row, asSetup(), { [name]: value }));
      if (status >= 500) {
        faults.push(`${name}=${short(value)}: ${status} ${site.logged.at(-1).slice(0, 300)}`);
      }
    }
  }
  expect(faults).toEqual([]);
});
