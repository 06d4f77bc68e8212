import { describe, expect, it } from "vitest";
import { MOUNT, testSite } from "../support/site.ts";
import { storeSettings } from "../support/skin.ts";

const FOR_GOOD = "public, max-age=31536000, immutable";

async function linked(site, pattern) {
  const [url] = pattern.exec((await site.get("/sitemap")).text);
  return url.replaceAll("&amp;", "&");
}

describe("assets", () => {
  it("serves the base sheet and then the stored one, as a template, with imports first", async () => {
    const site = testSite();
    const css = '@import url("a.css?w=1;2");\nbody { background: url($home/x.png) } a[href$=".c"] {}';
    storeSettings(site.repo, { css, details: "# dark\r\nwhite-foreground:   1\r\n" });
    const { text, headers } = await site.get("/style.css");
    expect(headers["content-type"]).toBe("text/css; charset=utf-8");
    expect(text).toMatch(/^@import url\("a.css\?w=1;2"\);.*table\.list.*color-scheme: dark/s);
    expect(text.endsWith(`body { background: url(${MOUNT}/x.png) } a[href$=".c"] {}`)).toBe(true);
  });

  it("lets a browser keep the style sheet only under the id of its present content", async () => {
    const site = testSite();
    site.repo.config.set("css", "p { color: red }");
    const before = await linked(site, /\/style\.css[^"]*/);
    expect((await site.get(before)).headers["cache-control"]).toBe(FOR_GOOD);
    site.repo.config.set("css", "p { color: tan }");
    expect(await linked(site, /\/style\.css[^"]*/)).not.toBe(before);
    expect((await site.get(before)).headers["cache-control"]).toBe("no-cache");
  });

  it("tells the shared style sheet nothing of the visitor", async () => {
    const site = testSite();
    site.repo.config.set("css", "/* <th1>puts [info exists login][hascap s]</th1> */");
    expect((await site.get("/style.css", { as: "alice" })).text).toContain("/* 00 */");
  });

  it("serves the skin's script as a template, to be checked on every use", async () => {
    const site = testSite();
    storeSettings(site.repo, { css: "p {}", js: 'go("$home")' });
    const { text, headers } = await site.get("/script.js");
    expect([text, headers["cache-control"]]).toEqual([`go("${MOUNT}")`, "no-cache"]);
  });

  it("serves the stored logo in place of ours, sandboxed and only as an image", async () => {
    const site = testSite();
    expect((await site.get("/logo")).headers["content-type"]).toBe("image/svg+xml");
    storeSettings(site.repo, { "logo-image": Buffer.from([0xff, 0, 1]), "logo-mimetype": "text/html" });
    const { bytes, headers } = await site.get(await linked(site, /\/logo\?id=\w+/));
    expect([...bytes]).toEqual([0xff, 0, 1]);
    expect(headers).toMatchObject({
      "content-type": "image/gif",
      "content-security-policy": "sandbox",
      "cache-control": FOR_GOOD,
    });
  });

  it("serves scripts alone or together, and no other file", async () => {
    const { get } = testSite();
    const [site, menu] = [await get("/builtin/site.js"), await get("/builtin/hbmenu.js")];
    expect(site.text).toContain("has-script");
    expect((await get("/builtin?m=site.js,hbmenu.js")).text).toBe(site.text + menu.text);
    expect((await get("/builtin/..%2F..%2Fpackage.json")).status).toBe(404);
    expect((await get("/builtin")).status).toBe(400);
  });
});

describe("the site map", () => {
  it("lists what the visitor may open, with the repository's own links", async () => {
    const site = testSite();
    site.repo.config.set("sitemap-extra", "{<Manual>} /doc/tip/ * Staff /staff a");
    const [stranger, admin] = [await site.get("/sitemap?popup"), await site.get("/sitemap?popup", { as: "alice" })];
    expect(stranger.text).toMatch(/^<ul id="sitemap">.*<a href="\/code\/doc\/tip\/">&lt;Manual&gt;/s);
    expect(stranger.text).not.toMatch(/setup|staff/);
    expect(admin.text).toMatch(/\/code\/setup_ulist.*\/code\/staff/s);
  });
});

describe("a draft's address", () => {
  it("leads to the page, in that draft, until the visitor leaves it", async () => {
    const site = testSite();
    expect((await site.get("/draft2/sitemap")).status).toBe(404);
    site.repo.config.set("draft2-header", "Trial");
    const { headers, cookies } = await site.get("/draft2//sitemap?a=1");
    expect(headers.location).toBe("/code/sitemap?a=1");
    const inDraft = { headers: { cookie: cookies[0].split(";")[0] } };
    expect((await site.get("/sitemap", inDraft)).text).toMatch(/Trial.*href="\/code\/skins\?skin=">Leave the draft/s);
    expect((await site.get("/skins?skin=", inDraft)).cookies[0]).toContain("Max-Age=0");
  });
});

describe("markup in a skin", () => {
  it("is rendered and sanitised like any other", async () => {
    const site = testSite();
    const footer = String.raw`<th1>
      wiki {<b onclick="x()">Bold</b> [/timeline|History]}
      set page [markdown "# Title\n\n*Slanted*"]
      puts [lindex $page 0]; html [lindex $page 1]
      decorate {See [/brlist]}
    </th1>`;
    site.repo.config.set("footer", footer);
    const { text } = await site.get("/skins");
    expect(text).toMatch(
      /<b>Bold<\/b> <a href="\/code\/timeline">History.*Title.*<em>Slanted<\/em>.*See .*"\/code\/brlist"/s,
    );
  });
});
