import { expect, it } from "vitest";
import { fallbackRoutes } from "../../src/pages/fallback/routes.ts";
import { addBranchingHistory } from "../support/branching.ts";
import { fullRepository, MARKERS } from "../support/full-repository.ts";
import { describeWith, findProgram } from "../support/programs.ts";
import { addUser, newRepository, PASSWORD, testSite } from "../support/site.ts";

const options = { fallback: findProgram("fossil") };

async function cookieOf(site, login) {
  const { cookies } = await site.post("/login", { u: login, p: PASSWORD });
  return { headers: { cookie: cookies[0].split(";")[0] } };
}

it("says what is missing when there is no fallback", async () => {
  const { status, text } = await testSite().get("/chat", { as: "alice" });
  expect(status).toBe(404);
  expect(text).toMatch(/does not serve Fossil&#39;s page \/chat.*fallback:/);
});

describeWith(["fossil"], "fallback:", () => {
  it("hands a page over with the visitor's cookie, and serves the style sheet that it names", async () => {
    const site = testSite(newRepository(), options);
    const { status, text } = await site.get("/setup_timeline", await cookieOf(site, "alice"));
    expect([status, text.includes("Timeline Display Preferences")]).toEqual([200, true]);
    const sheet = await site.get(/href="\/code(\/stock\/style\.css[^"]*)/.exec(text)[1]);
    expect([sheet.status, sheet.headers["content-type"]]).toEqual([200, expect.stringContaining("text/css")]);
  });

  it("hands over a form, which stock Fossil stores", async () => {
    const site = testSite(newRepository(), options);
    const { headers } = await cookieOf(site, "alice");
    const csrf = /name="csrf" value="(\w+)"/.exec((await site.get("/setup_timeline", { headers })).text)[1];
    const referer = "http://site.test/code/setup_timeline";
    await site.post("/setup_timeline", { csrf, tmc: "77", submit: "1" }, { headers: { ...headers, referer } });
    expect(site.repo.config.text("timeline-max-comment")).toBe("77");
  });

  it("does not pass localauth on", async () => {
    const site = testSite(newRepository(), { ...options, localauth: "setting" });
    const local = { remoteAddress: "127.0.0.1", host: "localhost" };
    expect((await site.get("/setup", local)).status).toBe(200);
    expect((await site.get("/setup_timeline", local)).headers.location).toContain("/code/login");
  });

  it("hands over no page that is not on its list", async () => {
    const site = testSite(newRepository(), options);
    for (const target of ["/test_env", "/stock/timeline", "/stock/builtin/../test_env", "/help/../test_env"]) {
      expect((await site.get(target, await cookieOf(site, "alice"))).text, target).not.toContain("g.zBaseURL");
    }
  });

  it("lets no page show a visitor what is private or held", async () => {
    const { repo, hidden } = fullRepository();
    const site = testSite(repo, options);
    const signs = [...Object.values(MARKERS), ...[...hidden.private, ...hidden.held].map((hash) => hash.slice(0, 10))];
    const leaks = async (credentials) => {
      const found = [];
      for (const { path } of fallbackRoutes) {
        const { text } = await site.get(path, credentials);
        found.push(...(signs.some((sign) => text.includes(sign)) ? [path] : []));
      }
      return found;
    };
    expect(await leaks({})).toEqual([]);
    expect(await leaks(await cookieOf(site, "rita"))).toEqual([]);
    expect((await site.get("/bloblist?s=1&n=500", await cookieOf(site, "adam"))).text).toContain(
      hidden.held[1].slice(0, 10),
    );
  });

  it("hands over a page of artifacts only for someone who may read every kind that there is", async () => {
    const site = testSite(newRepository(), options);
    const target = `/hexdump?name=${addBranchingHistory(site.repo).p1.hash}`;
    addUser(site.repo, "erin", "h");
    const erin = await cookieOf(site, "erin");
    expect((await site.get(target, erin)).status).toBe(403);
    addUser(site.repo, "nobody", "ojr2");
    expect((await site.get(target, erin)).text).toContain("Pruning");
  });
});
