// Markup, quotes and line breaks in every field that a user controls.
import { afterAll, beforeAll, expect, it } from "vitest";
import { findUser, saveUser } from "../../src/repo/users.ts";
import { useBrowser } from "../support/browser.ts";
import { communitySite } from "../support/community.ts";
import { crawl, isHtml } from "../support/crawl.ts";
import { addArtifact, checkIn } from "../support/history.ts";
import { describeWith } from "../support/programs.ts";
import { startServer } from "../support/server.ts";
import { addUser, basicAuthorization, MOUNT, ORIGIN, PASSWORD } from "../support/site.ts";

/** If any of it is taken for markup, the page gains an `x-in` element or a `data-in` attribute. */
const line = (field) => `${field} "a='b' data-in </title></textarea></script><x-in>&lt; $c *d*`;
/** A slash would part a path. */
const leaf = (field) => `${field} "a='b' data-in <x-in>&lt; $c *d* ?e#f%41`;
const lines = (field) => `${line(field)}\r\nx-in: 1\n\n${field}`;

const USER = line("user");
const FILE = `${leaf("folder")}/${leaf("file")}\n.txt`;
const PLAIN = "text/plain";

const address = (path, query) => `${path}?${new URLSearchParams(query)}`;

/** What a form would refuse, such as a line break in a name, is added as a sync would bring it. */
async function fill(site) {
  const { repo } = site;
  addUser(repo, USER, "uvfb45lq");
  saveUser(repo, { ...findUser(repo, USER), info: lines("contact") });
  repo.config.set("project-name", line("project"));
  repo.config.set("project-description", lines("description"));
  repo.config.set("fileedit-glob", "*");
  const first = checkIn(repo, { branch: "trunk", files: { "a.txt": "a\n" } });
  const pushed = { comment: lines("comment"), user: lines("author"), branch: lines("branch"), tags: [lines("tag")] };
  checkIn(repo, { ...pushed, files: { [FILE]: lines("content") } });
  const last = checkIn(repo, { ...pushed, tags: [], files: { [FILE]: null, [leaf("renamed")]: { oldPath: FILE } } });
  const post = (target, form) => site.submit(USER, target, form);
  await post("/ci_edit", { r: first.hash, c: lines("amended"), u: line("amender"), tagname: line("stamp") });

  const page = { name: line("page"), mimetype: PLAIN };
  await post("/wikiedit", { ...page, content: "One" });
  await post("/wikiappend", { ...page, content: "Two" });
  await post("/wikiedit", { ...page, content: lines("text"), comment: line("summary") });
  await post("/wikiedit", { name: line("former"), content: "Moving" });
  await post("/wikirename", { name: line("former"), to: line("moved") });
  const upload = new FormData();
  upload.set("f", new Blob(["x"]), leaf("upload").replaceAll('"', ""));
  upload.set("comment", lines("note"));
  await post(address("/attachadd", { page: page.name }), upload);
  const source = repo.blobs.artifact(first.hash, "checkin").files[0].hash;
  const attachment = { kind: "attachment", target: page.name, source, user: lines("author") };
  addArtifact(repo, { ...attachment, filename: `${leaf("attachment")}\n.png` });

  const prose = { content: lines("prose"), mimetype: PLAIN };
  const ticket = await post("/tktnew", {
    title: line("ticket"),
    foundin: lines("field"),
    private_contact: line("reporter"),
    ...prose,
  });
  await post(`/tktedit/${ticket}`, { title: line("retitled"), subsystem: leaf("part"), ...prose });
  const thread = await post("/forume1", { title: line("thread"), ...prose });
  await post("/forume2", { fpid: thread, reply: "1", ...prose });
  await post("/technoteedit", { c: line("technote"), g: line("label"), ...prose });
  addArtifact(repo, { ...attachment, filename: leaf("held"), comment: lines("note") }, "held");
  addArtifact(repo, { kind: "forum", title: lines("waiting"), text: "Hi", user: lines("author") }, "held");
  return { first, last, ticket, thread };
}

const site = communitySite();
const made = await fill(site);

/** Pages, with the texts that each must show as they were typed. */
const SHOWN = [
  [
    "/timeline?v",
    ...["comment", "author", "branch", "tag", "amended"].map(lines),
    ...["project", "user", "amender", "stamp", "page", "summary", "thread", "technote", "retitled"].map(line),
    FILE,
    leaf("attachment"),
  ],
  [`/info/${made.last.hash}`, lines("comment"), lines("branch"), FILE, leaf("renamed")],
  [address("/file", { name: leaf("renamed") }), leaf("renamed"), line("content")],
  ["/brlist", lines("branch")],
  ["/taglist", lines("tag"), line("stamp")],
  ["/wcontent", line("page").split("/")[0]],
  [address("/whistory", { name: line("page") }), line("page"), line("summary"), USER],
  [address("/attachlist", { page: line("page") }), leaf("attachment"), lines("note")],
  [`/tktview/${made.ticket}`, line("ticket"), line("retitled"), lines("field"), line("reporter"), lines("prose"), USER],
  [`/forumthread/${made.thread}`, line("thread"), lines("prose"), USER],
  ["/modreq", leaf("held"), lines("waiting"), lines("author")],
  ["/setup_ulist", USER],
  ["/my", USER],
  [address("/search", { s: lines("unmatched") }), lines("unmatched")],
  [address("/search", { s: "data in" }), line("page"), line("thread")],
  [address("/timeline", { s: lines("sought"), u: lines("someone") }), lines("sought"), lines("someone")],
  [address("/ticket", { s: lines("sought"), status: lines("status") }), lines("status")],
  [address("/wiki", { name: line("missing") }), line("missing")],
  [address("/info", { name: lines("missing") }), lines("missing")],
  [address("/timeline", { n: lines("number") }), lines("number")],
  [address("/login", { g: lines("next"), u: lines("login") })],
];

/** Every page that can be reached, two of each family, and every redirect on the way. */
async function explore() {
  const passedOn = ["/wikinew", "/forum", "/file"].map((path) =>
    address(path, { name: leaf("renamed"), s: lines("s"), download: "1" }),
  );
  const starts = [
    "/",
    "/sitemap",
    "/dir",
    address("/wiki", { name: line("former") }),
    ...passedOn,
    ...SHOWN.map(([target]) => target),
  ];
  const found = [];
  for await (const step of crawl((target) => site.get(target, { as: "alice" }), starts, 2)) {
    found.push(step);
  }
  return found;
}

const explored = await explore();

it("leaves no dead link, and puts no line break in a header", () => {
  const faults = explored.flatMap(({ fault }) => (fault === undefined || fault.endsWith("the start") ? [] : fault));
  expect(faults).toEqual([]);
  const headers = explored.flatMap(({ reply }) => [...Object.values(reply.headers), ...(reply.cookies ?? [])]);
  expect(headers.filter((value) => /[^ -~]/.test(value))).toEqual([]);
});

it("redirects only within the site", () => {
  const locations = explored.flatMap(({ reply }) => reply.headers.location ?? []);
  expect(locations.length).toBeGreaterThan(5);
  expect(locations.filter((location) => !new URL(location, ORIGIN).href.startsWith(`${ORIGIN}${MOUNT}/`))).toEqual([]);
});

describeWith(["chromium"], "in a browser", () => {
  const browser = useBrowser();
  let server: Awaited<ReturnType<typeof startServer>>;
  const as = (login) => ({ extraHTTPHeaders: { authorization: basicAuthorization(login) } });
  const tight = (text) => text.replace(/\s+/g, " ");
  const injected = (page) =>
    page.evaluate("[...document.querySelectorAll('x-in, [data-in]')].map((node) => node.outerHTML.slice(0, 200))");

  beforeAll(async () => {
    addUser(site.repo, USER, "s");
    server = await startServer([site.repo.path, "--workers", "1"]);
  });
  afterAll(() => server?.stop());

  it("shows each field as it was typed", async () => {
    const page = await browser.open(server.url, as(USER));
    for (const [target, ...texts] of SHOWN) {
      await page.goto(server.url + target);
      const shown = tight(await page.textContent("html"));
      expect
        .soft(
          texts.filter((text) => !shown.includes(tight(text))),
          target,
        )
        .toEqual([]);
    }
  });

  it("finds none of it taken for markup, on any page", async () => {
    const page = await browser.open(server.url, as(USER));
    const targets = explored.filter(({ reply }) => isHtml(reply)).map(({ target }) => target);
    expect(targets.length).toBeGreaterThan(100);
    for (const target of targets) {
      await page.goto(server.url + target, { waitUntil: "domcontentloaded" });
      expect.soft(await injected(page), target).toEqual([]);
    }
  });

  it("keeps it text in what scripts add: suggestions and completions", async () => {
    const page = await browser.open(`${server.url}/search`, as(USER));
    await page.locator(".page-search [name=s]").pressSequentially("thre");
    await page
      .getByRole("option")
      .filter({ hasText: line("thread") })
      .first()
      .waitFor();
    expect(await injected(page)).toEqual([]);
    await page.goto(`${server.url}/wikisandbox`);
    await page.fill("[name=content]", "");
    await page.locator("[name=content]").pressSequentially("[[pag");
    await page
      .getByRole("option")
      .filter({ hasText: line("page") })
      .first()
      .waitFor();
    expect(await injected(page)).toEqual([]);
  });

  it("reads every address after login as one of this site's", async () => {
    const page = await browser.open(`${server.url}/login`);
    const outside = [
      "http://other.test/",
      "//other.test",
      "///other.test",
      "/\\other.test",
      "\\\\other.test",
      "/\t/other.test",
    ];
    const disguised = [
      "/.//other.test",
      "/a/..//other.test",
      " //other.test",
      "http:other.test",
      "https:other.test",
      "javascript:a",
      "@other.test",
    ];
    for (const g of [...outside, ...disguised, lines("next")]) {
      const body = new URLSearchParams({ u: USER, p: PASSWORD, g });
      const { status, headers } = await fetch(`${server.url}/login`, { method: "POST", body, redirect: "manual" });
      const origin = await page.evaluate((href) => new URL(href, location.href).origin, headers.get("location"));
      expect([status, origin, headers.has("x-in")], g).toEqual([302, server.url, false]);
    }
  });

  it("finds no path that redirects to another host", async () => {
    const page = await browser.open(`${server.url}/login`);
    const paths = ["", "/doc", "/doc/trunk", "/draft1", "/info", "/uv", "/wiki", "/setup"];
    for (const target of paths.flatMap((path) =>
      ["//other.test", "/%2fother.test", "/%5cother.test", "/..%2f/other.test"].map((rest) => path + rest),
    )) {
      const { headers } = await fetch(server.url + target, { redirect: "manual" });
      const origin = await page.evaluate((href) => new URL(href, location.href).origin, headers.get("location") ?? "");
      expect(origin, target).toBe(server.url);
    }
  });
});
