import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { addArtifact } from "../support/history.ts";
import { describeWith, findProgram } from "../support/programs.ts";
import { cgiVariables, parseCgiReply } from "../support/server.ts";
import { addUser, newRepository, ORIGIN, PASSWORD, testSite } from "../support/site.ts";

const cookieOf = (reply) => ({ cookie: reply.cookies.find((cookie) => cookie.startsWith("fossil-")).split(";")[0] });
const hiddenFieldsOf = (page) =>
  Object.fromEntries([...page.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)].map((match) => match.slice(1)));

function askStock(repo, target, headers, form) {
  writeFileSync(`${repo.path}.cgi`, `repository: ${repo.path}\n`);
  const body = form && String(new URLSearchParams(form));
  const posted = form && { method: "POST", body, headers: { "content-type": "application/x-www-form-urlencoded" } };
  return parseCgiReply(
    spawnSync(findProgram("fossil"), [`${repo.path}.cgi`], {
      env: cgiVariables(target, { headers, ...posted }),
      input: body,
    }).stdout,
  );
}

const stockLogin = (repo, headers) => JSON.parse(askStock(repo, "/json/whoami", headers).text).payload.name;

describeWith(["fossil"], "a login", () => {
  it.each(["bob", "Zoë O'Neil/ops"])("made here for %s is good in Fossil, and the reverse", async (login) => {
    const site = testSite();
    addUser(site.repo, login, "u");
    const ours = cookieOf(await site.post("/login", { u: login, p: PASSWORD }));
    expect(stockLogin(site.repo, ours)).toBe(login);
    await site.post("/logout", {}, { headers: ours });
    expect(stockLogin(site.repo, ours)).toBe("nobody");

    const theirs = cookieOf(askStock(site.repo, "/login", {}, { u: login, p: PASSWORD }));
    expect((await site.get("/json/whoami", { headers: theirs })).json().payload.name).toBe(login);
  });

  it("as anonymous is good in both too", async () => {
    const site = testSite();
    const ours = cookieOf(await site.post("/login", hiddenFieldsOf((await site.get("/login")).text)));
    expect(stockLogin(site.repo, ours)).toBe("anonymous");

    const { seed, password } = JSON.parse(askStock(site.repo, "/json/anonymousPassword").text).payload;
    const theirs = cookieOf(askStock(site.repo, "/login", {}, { u: "anonymous", p: password, cs: seed }));
    expect((await site.get("/json/whoami", { headers: theirs })).json().payload.name).toBe("anonymous");
  });
});

describeWith(["fossil"], "fallback:", () => {
  const siteWith = (options) => testSite(newRepository(), { fallback: findProgram("fossil"), ...options });
  const signedIn = async (site, u) => ({ headers: cookieOf(await site.post("/login", { u, p: PASSWORD })) });

  it("hands a page to Fossil with the visitor's cookie, and with Fossil's own style sheet", async () => {
    const site = siteWith();
    const { status, text } = await site.get("/setup_settings", await signedIn(site, "alice"));
    expect([status, text]).toEqual([200, expect.stringContaining("autosync")]);
    const sheet = /href="\/code(\/stock\/style\.css[^"]*)"/.exec(text)[1];
    expect((await site.get(sheet)).headers["content-type"]).toContain("text/css");
    expect((await site.get("/setup_settings", await signedIn(site, "bob"))).status).toBe(403);
  });

  it("passes a form on", async () => {
    const site = siteWith();
    const { headers } = await signedIn(site, "alice");
    const { csrf } = hiddenFieldsOf((await site.get("/setup_adunit", { headers })).text);
    await site.post(
      "/setup_adunit",
      { csrf, adunit: "Buy seeds", submit: "1" },
      { headers: { ...headers, referer: `${ORIGIN}/code/setup_adunit` } },
    );
    expect(site.repo.config.text("adunit")).toBe("Buy seeds");
  });

  it("never passes localauth on", async () => {
    const reply = await siteWith({ localauth: "setting" }).get("/setup_settings", {
      remoteAddress: "127.0.0.1",
      host: "localhost",
    });
    expect([reply.status, reply.headers.location]).toEqual([302, expect.stringContaining("/code/login")]);
  });

  it("withholds reports from someone who may not see all that they can read", async () => {
    const site = siteWith();
    site.repo.sql.run(
      "INSERT INTO reportfmt(rn, title, sqlcode, cols) VALUES (9, 'Events', 'SELECT comment FROM event', '')",
    );
    expect((await site.get("/rptview?rn=9", await signedIn(site, "bob"))).status).toBe(200);
    addArtifact(
      site.repo,
      { kind: "wiki", name: "Merger plans", parents: [], user: "alice", date: Date.now(), text: "x" },
      "private",
    );
    expect((await site.get("/rptview?rn=9", await signedIn(site, "bob"))).status).toBe(403);
    expect((await site.get("/rptview?rn=9", await signedIn(site, "alice"))).text).toContain("Merger plans");
  });

  it("is named by such a page when it is not set", async () => {
    const { status, text } = await testSite().get("/chat", { as: "alice" });
    expect([status, text]).toEqual([404, expect.stringContaining("fallback:")]);
  });
});
