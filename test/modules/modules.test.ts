import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { withRepository } from "../../src/repo/overview.ts";
import { findUser, saveUser } from "../../src/repo/users.ts";
import { addArtifact, checkIn } from "../support/history.ts";
import { moduleFolder } from "../support/modules.ts";
import { newRepository, testSite } from "../support/site.ts";

vi.mock("../../src/format/limits.ts", async (original) => ({
  ...(await original()),
  MAX_MODULE_SECONDS: 2,
  MAX_MARKUP_SECONDS: 1.5,
}));

const siteWith = (modules, options) => testSite(newRepository(), { modules: moduleFolder(modules), ...options });
const save = (site, title, text) => site.postJson("/wiki/page", { title, text }, { as: "bob" });

async function show(site, text, name = "Page") {
  await save(site, name, text);
  return (await site.get(`/wiki?name=${name}`)).text;
}

describe("a module's route", () => {
  const routes = `
    shale.menu({ label: "<Echo>", path: "/echo", needs: "k" });
    shale.route({ path: "/echo", needs: "k", postNeeds: "a",
      get: ({ rest, params }) => (rest === "none" ? undefined : { title: rest, body: html\`<p>\${params.get("q")}</p>\` }),
      post: async (request, site) => ({ redirect: site.url("/echo/done"), message: "Done" }) });
    shale.route({ path: "/echo/data", needs: "*", json: true, post: ({ json }, site) => ({ json: [json, site.user] }) });`;

  it("is guarded like any other", async () => {
    const site = siteWith({ echo: routes });
    expect((await site.get("/echo")).headers.location).toBe("/code/login?g=echo");
    expect((await site.post("/echo", {}, { as: "bob" })).status).toBe(403);
    expect((await site.post("/echo", {}, { as: "alice", headers: { origin: "http://other.test" } })).status).toBe(403);
    expect((await site.post("/echo", {}, { as: "alice" })).headers.location).toBe("/code/echo/done");
    expect((await site.get("/echo/none", { as: "bob" })).status).toBe(404);
  });

  it("keeps text as text, and has a menu entry for those who may use it", async () => {
    const site = siteWith({ echo: routes });
    const { text } = await site.get("/echo/x?q=<b>", { as: "bob" });
    expect(text).toContain("<p>&lt;b&gt;</p>");
    expect(text).toContain("&lt;Echo&gt;");
    expect((await site.get("/home")).text).not.toContain("Echo");
  });

  it("speaks JSON, errors included", async () => {
    const site = siteWith({ echo: routes });
    expect((await site.postJson("/echo/data", { a: 1 }, { as: "bob" })).json()).toEqual([{ a: 1 }, "bob"]);
    const faulty = await site.send("/echo/data", "application/json", "{");
    expect([faulty.status, faulty.json()]).toEqual([400, { error: expect.stringContaining("not valid JSON") }]);
  });

  it("saves pages under the visitor's rights, and only in a POST", async () => {
    const handler = '(request, site) => ({ json: site.wiki.save({ name: "Made", text: "by a module" }).user })';
    const site = siteWith({
      maker: `shale.route({ path: "/make", needs: "*", json: true, get: ${handler}, post: ${handler} });`,
    });
    expect((await site.get("/make", { as: "bob" })).status).toBe(500);
    expect((await site.postJson("/make", {})).status).toBe(403);
    expect((await site.postJson("/make", {}, { as: "bob" })).json()).toBe("bob");
  });
});

it("serves a module's static files and no other of its files", async () => {
  const folder = moduleFolder({ kit: "" });
  mkdirSync(join(folder, "kit/static"));
  writeFileSync(join(folder, "kit/static/a.css"), "p {}");
  const site = testSite(newRepository(), { modules: folder });
  expect((await site.get("/module/kit/a.css")).text).toBe("p {}");
  expect((await site.get("/module/kit/../index.js")).status).toBe(404);
});

it("loads a changed module again, and never lets its output be kept", async () => {
  const folder = moduleFolder({ word: 'shale.macro("word", () => "before");' });
  const site = testSite(newRepository(), { modules: folder });
  expect(await show(site, "{{word}}")).toContain("before");
  moduleFolder({ word: 'shale.macro("word", () => "afterwards");' }, folder);
  expect(await site.get("/wiki?name=Page")).toMatchObject({
    text: expect.stringContaining("afterwards"),
    validUntil: undefined,
  });
});

it("sanitises what macros and renderers return", async () => {
  const site = siteWith({
    raw: `shale.macro("raw", () => html\`<i onclick="x()">kept</i><script>x()</script>\`);
      shale.renderer({ suffixes: ["raw"], render: (text) => text });`,
  });
  checkIn(site.repo, { files: { "a.raw": '<i onclick="x()">kept</i><script>x()</script>' } });
  for (const page of [await show(site, "{{raw}}"), (await site.get("/doc/trunk/a.raw")).text]) {
    expect(page).toContain("<i>kept</i>");
    expect(page).not.toMatch(/<script>|onclick="/);
  }
});

describe("a faulty module spoils only its own spot, and is named", () => {
  const sound = 'shale.macro("fine", () => "all is well");';

  it.each([
    ["throws while loading", 'throw new Error("cause");', "cause"],
    ["registers nonsense", 'shale.route({ path: "/open" });', "needs capability letters"],
    ["is not JavaScript", "}{", "SyntaxError"],
  ])("when it %s", async (_, body, cause) => {
    const site = siteWith({ faulty: body, sound });
    expect(await show(site, "{{fine}}")).toContain("all is well");
    expect(site.logged.join()).toMatch(new RegExp(`The module "faulty" failed.*${cause}`, "s"));
  });

  it("when a macro throws or hangs", async () => {
    const site = siteWith({
      thrower: 'shale.macro("boom", () => { throw new Error("/secret/path"); });',
      looper: 'shale.macro("spin", () => { for (;;); });',
      sound,
    });
    const page = await show(site, "{{boom}} {{spin}} {{spin}} {{fine}}");
    expect(page).toMatch(/thrower&quot; failed.*looper&quot; took too long.*all is well/s);
    expect(page).not.toContain("/secret/path");
  });

  it("when a macro, a renderer or the module's own function is asynchronous, and rejects", async () => {
    const late = 'async () => { throw new Error("late"); }';
    const folder = moduleFolder({
      eager: `shale.macro("soon", ${late});
      shale.renderer({ suffixes: ["soon"], render: ${late} });`,
      starter: "",
    });
    writeFileSync(join(folder, "starter/index.js"), `module.exports = ${late};`);
    const site = testSite(newRepository(), { modules: folder });
    checkIn(site.repo, { files: { "a.soon": "text" } });
    expect(await show(site, "{{soon}}")).toContain("eager&quot; failed");
    expect((await site.get("/doc/trunk/a.soon")).text).toContain('"eager" failed');
    expect(site.logged.join()).toMatch(/"starter" failed.*cannot be asynchronous/s);
  });

  it.each([
    ["throws", '() => { throw new Error("x"); }', "failed"],
    ["loops", "() => { for (;;); }", "took too long"],
    ["never settles", "() => new Promise(() => {})", "took too long"],
    ["returns nonsense", "() => ({})", "failed"],
  ])("when a route %s", async (_, handler, outcome) => {
    const site = siteWith(
      { faulty: `shale.route({ path: "/x", needs: "*", json: true, get: ${handler} });` },
      { timeout: 0.5 },
    );
    const reply = await site.get("/x");
    expect([reply.status, reply.json().error]).toEqual([
      500,
      expect.stringContaining(`The module "faulty" ${outcome}`),
    ]);
  });

  it("when a hook throws: before a save it stops the save, and after one it does not", async () => {
    const site = siteWith({
      hooks: `shale.beforeSave(({ name }) => { if (name === "Stopped") throw new Error("x"); });
        shale.afterSave(async () => { throw new Error("late"); });`,
    });
    expect((await save(site, "Stopped", "text")).json().error).toBe('The module "hooks" failed.');
    expect((await site.get("/wiki?name=Stopped")).status).toBe(404);
    expect((await save(site, "Kept", "text")).status).toBe(200);
    expect(site.logged.at(-1)).toMatch(/The module "hooks" failed.*late/);
  });

  it("when a hook is stopped inside a transaction: what the next one stores is kept", async () => {
    const site = siteWith({
      first: "shale.afterSave(() => { globalThis.hangInTransaction(); });",
      second: `const notes = shale.records("note", { text: { type: "string" } });
        shale.afterSave((edit, site) => { if (edit.name === "Page") notes(site).create({ text: "Noted" }); });`,
    });
    vi.stubGlobal("hangInTransaction", () =>
      site.repo.snapshot(() => {
        for (;;);
      }),
    );
    await save(site, "Page", "text");
    vi.unstubAllGlobals();
    expect(site.logged.join()).toContain('"first" took too long');
    const query = "SELECT count(*) FROM tag WHERE tagname GLOB 'wiki-record/note/*'";
    expect(withRepository(site.repo.path, ({ sql }) => sql.value(query))).toBe(1);
  });

  it("when a macro is stopped inside a read: the file is not left locked for the rest of the page", async () => {
    const site = siteWith({
      first: 'shale.macro("hang", () => globalThis.hangInTransaction());',
      second: 'shale.macro("lock", () => globalThis.describeLock());',
    });
    vi.stubGlobal("hangInTransaction", () =>
      site.repo.snapshot(() => {
        for (;;);
      }),
    );
    vi.stubGlobal("describeLock", () => (site.repo.sql.database.inTransaction ? "locked" : "free"));
    const page = await show(site, "{{hang}} The file is {{lock}}.");
    vi.unstubAllGlobals();
    expect(page).toMatch(/took too long.*The file is free/s);
  });
});

describe("the built-in macros", () => {
  const contentOf = (page) => /<div class="markup.*<\/div>/s.exec(page)[0];

  it("list headings, children, recent pages and backlinks", async () => {
    const site = testSite();
    await save(site, "Ops/Backup", "See [[Ops]].");
    await save(site, "Other", "Unrelated.");
    expect(contentOf(await show(site, "{{toc}}\n\n## One\n\n### Two", "Toc"))).toMatch(
      /<li><a [^>]*#one">One<\/a><ul><li><a [^>]*#two">Two/,
    );
    expect(contentOf(await show(site, "{{children}}", "Ops"))).toContain(
      '<a href="/code/wiki?name=Ops%2FBackup">Backup</a>',
    );
    expect(contentOf(await show(site, "{{backlinks Ops}}", "Links"))).toContain(">Ops/Backup</a>");
    const recent = contentOf(await show(site, "{{recent 2}}", "Recent"));
    expect([...recent.matchAll(/<li><a [^>]*>(\w+)/g)].map((match) => match[1])).toEqual(["Recent", "Links"]);
  });

  it("survive a cycle of includes, and stay as typed in code or when unknown", async () => {
    const site = testSite();
    await save(site, "B", "Inner text. {{include A}}");
    const page = await show(site, "Outer text. {{include B}} `{{toc}}` {{nosuch x}}", "A");
    expect(page.match(/Inner text/g)).toHaveLength(1);
    expect(page).toContain("not included again");
    expect(page).toContain("<code>{{toc}}</code> {{nosuch x}}");
  });

  it("show nothing that the reader may not read", async () => {
    const site = testSite();
    await save(site, "Plans", "Open secret.");
    addArtifact(
      site.repo,
      { kind: "wiki", name: "Hidden", parents: [], user: "alice", date: Date.now(), text: "Private secret." },
      "private",
    );
    checkIn(site.repo, { files: { "a.md": "{{include Plans}} {{include Hidden}} {{recent}}" } });
    const open = (await site.get("/doc/trunk/a.md")).text;
    expect([open.includes("Open secret"), open.includes("Private secret")]).toEqual([true, false]);
    saveUser(site.repo, { ...findUser(site.repo, "nobody"), capabilities: "o" });
    expect((await site.get("/doc/trunk/a.md")).text).not.toMatch(/secret|bob/);
  });
});
