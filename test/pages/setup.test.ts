import { describe, expect, it } from "vitest";
import { MAX_IMAGE_BYTES } from "../../src/format/limits.ts";
import { addUser, testSite } from "../support/site.ts";
import { storeSettings } from "../support/skin.ts";

const ALICE = { as: "alice" };
const PNG = Buffer.from("89504e470d0a1a0a0000000d49484452", "hex");

function upload(site, image, bytes) {
  const form = new FormData();
  form.set("image", image);
  form.set("file", new Blob([bytes]), "picture.jpg");
  return site.post("/setup_logo", form, ALICE);
}

describe("the admin pages", () => {
  it("link each kind of administrator only to pages that open for them", async () => {
    const { repo, get } = testSite();
    addUser(repo, "dave", "a");
    for (const [as, count] of Object.entries({ alice: 10, dave: 5 })) {
      const paths = [...(await get("/setup", { as })).text.matchAll(/data-item><a href="\/code(.*?)"/g)];
      const replies = await Promise.all(paths.map(([, path]) => get(path, { as })));
      expect(replies.map(({ status }) => status)).toEqual(Array(count).fill(200));
    }
    expect((await get("/setup_access", { as: "dave" })).status).toBe(403);
    expect((await get("/setup", { as: "bob" })).status).toBe(403);
  });

  it("store only the settings that changed, and drop one that is emptied", async () => {
    const { repo, post, get } = testSite();
    storeSettings(repo, { "project-description": "Old", "admin-log": "1" });
    const menu = /name="mainmenu"[^>]*>(.*?)</s.exec((await get("/setup_config", ALICE)).text)[1];
    const form = { "project-name": " Nouveau ", "project-description": "", mainmenu: menu.replaceAll("\n", "\r\n") };
    await post("/setup_config", form, ALICE);
    expect(Object.keys(form).map((name) => repo.config.text(name))).toEqual(["Nouveau", undefined, undefined]);
    expect(repo.sql.all("SELECT page, who, what FROM admin_log")).toEqual([
      { page: "setup_config", who: "alice", what: "Saved project-name, project-description." },
    ]);
  });

  it("turn a flag on and off as a browser sends it", async () => {
    const { repo, post } = testSite();
    await post("/setup_modreq", "modreq-wiki=1&modreq-wiki=0", ALICE);
    expect(repo.config.flag("modreq-wiki")).toBe(true);
    await post("/setup_modreq", "modreq-wiki=0", ALICE);
    expect(repo.config.flag("modreq-wiki")).toBe(false);
  });

  it.each([
    ["/setup_config", "index-page", "//elsewhere.test", "Front page"],
    ["/setup_config", "mainmenu", "Home /home *", "needs 4 words"],
    ["/setup_config", "mainmenu", "Home /home * {", "not closed"],
    ["/setup_access", "cookie-expire", "soon", "whole number"],
    ["/setup_access", "default-perms", "us", "without a or s"],
  ])("refuse on %s %s = %s, and hand the form back unsaved", async (path, name, value, cause) => {
    const { repo, post } = testSite();
    const { status, text } = await post(path, { "project-name": "New", "public-pages": "/x", [name]: value }, ALICE);
    expect([status, repo.config.projectName, repo.config.text("public-pages")]).toEqual([
      400,
      "Test Project",
      undefined,
    ]);
    expect(text).toContain(cause);
    expect(text).toContain(value);
  });

  it("store an image under the type of its content, and remove it again", async () => {
    const site = testSite();
    await upload(site, "icon", PNG);
    expect(await site.get("/favicon.ico")).toMatchObject({ bytes: PNG, headers: { "content-type": "image/png" } });
    await site.post("/setup_logo", { image: "icon", reset: "" }, ALICE);
    expect((await site.get("/favicon.ico")).text).toContain("<svg");
    expect((await upload(site, "logo", '\ufeff<?xml version="1.0"?>\n<svg></svg>')).status).toBe(302);
  });

  it("refuse a file that is no image, or too large", async () => {
    const site = testSite();
    expect((await upload(site, "logo", "<html><p>Hello</p>")).status).toBe(400);
    expect((await upload(site, "logo", Buffer.concat([PNG], MAX_IMAGE_BYTES + 1))).status).toBe(413);
    expect(site.repo.config.bytes("logo-image")).toBeUndefined();
  });

  it("add, list and remove interwiki codes, even beside a damaged one", async () => {
    const { repo, get, post } = testSite();
    repo.config.set("interwiki:bad", "{");
    await post("/intermap", { tag: "WP", base: "https://w.example", wiki: "/wiki/" }, ALICE);
    expect(JSON.parse(repo.config.text("interwiki:wp"))).toEqual({
      base: "https://w.example",
      wiki: "/wiki/",
      hash: "",
    });
    expect((await get("/intermap", ALICE)).text).toMatch(/>bad<.*>wp<.*https:\/\/w\.example/s);
    expect((await post("/intermap", { tag: "js", base: "javascript:x" }, ALICE)).status).toBe(400);
    await post("/intermap", { tag: "wp", delete: "" }, ALICE);
    expect([...repo.config.withPrefix("interwiki:").keys()]).toEqual(["bad"]);
  });
});

describe("the skin pages", () => {
  it("switch to a built-in skin and back to the stored one", async () => {
    const { repo, get, post } = testSite();
    repo.config.set("header", "Our header");
    await post("/setup_skin", { skin: "chalk" }, ALICE);
    expect((await get("/sitemap")).text).toContain("frontispiece");
    await post("/setup_skin", { skin: "custom" }, ALICE);
    expect((await get("/sitemap")).text).toContain("Our header");
    expect((await post("/setup_skin", { skin: "/etc" }, ALICE)).status).toBe(400);
  });

  it("show an edit in the preview alone, until it is published", async () => {
    const { repo, get, post } = testSite();
    repo.config.set("default-skin", "chalk");
    const parts = { header: "Trial\r\n$<title>", footer: "", css: "p { color: teal }" };
    await post("/setup_skinedit", parts, ALICE);
    const [, preview] = /<iframe.*src="\/code(.*?)"/.exec((await get("/setup_skinedit", ALICE)).text);
    expect((await get(preview.replaceAll("&amp;", "&"), ALICE)).text).toContain("Trial\nA sample page");
    expect((await get("/sitemap")).text).not.toContain("Trial");
    await post("/setup_skinedit", { ...parts, publish: "" }, ALICE);
    expect((await get("/sitemap")).text).toContain("Trial\nSite map");
    expect((await get("/style.css")).text).toContain("color: teal");
    expect(repo.config.withPrefix("draft").size).toBe(0);
  });

  it("keep a faulty skin as a draft and name its faults, even those that only strangers would meet", async () => {
    const { repo, get, post } = testSite();
    await post("/setup_skinedit", { header: "Hello $login", footer: "<th1>oops</th1>", publish: "" }, ALICE);
    expect(repo.config.text("header")).toBeUndefined();
    const { text } = await get("/setup_skinedit", ALICE);
    expect(text).toMatch(/footer: no such command: +oops.*header: no such variable: login.*Hello \$login<\/textarea>/s);
    await post("/setup_skinedit", { discard: "" }, ALICE);
    expect(repo.config.withPrefix("draft").size).toBe(0);
  });

  it("stay usable, as does the way to log in, whatever the stored skin does", async () => {
    const { repo, get } = testSite();
    const endless = "for {} 1 {} {}";
    storeSettings(repo, { header: `<!--<th1>${endless}</th1>`, css: "* { display: none }", "th1-setup": endless });
    for (const path of ["/setup_skin", "/setup_skinedit", "/login?skin=default"]) {
      const { text } = await get(path, ALICE);
      expect(text).toMatch(/for=default.*class="masthead".*<form/s);
      expect(text).not.toMatch(/<!--|thmainError/);
    }
    expect((await get("/style.css?for=default")).text).not.toContain("* { display: none }");
  });
});
