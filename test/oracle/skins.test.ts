import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BUILT_IN_SKINS } from "../../src/skin/names.ts";
import { builtInSkin, PARTS } from "../../src/skin/skin.ts";
import { fossil } from "../support/fossil.ts";
import { describeWith } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { cgiVariables } from "../support/server.ts";
import { basicAuthorization, newRepository, testSite } from "../support/site.ts";
import { STOCK_SKINS, stockSkin, storeSettings } from "../support/skin.ts";

const MENU =
  "Home /home * {} Map /sitemap * wideonly Wiki /wiki j {} Admin /setup {a s} {} Far https://example.org/ @c {}";

function askFossil(repo, target, headers) {
  const control = join(scratchFolder(), "site.cgi");
  writeFileSync(control, `repository: ${repo.path}\n`);
  return execFileSync("fossil", [control], {
    env: { ...cgiVariables(target, { headers }), PATH: process.env.PATH },
    encoding: "utf8",
  });
}

/** The links above the content. */
function headerLinks(page) {
  const header = page.slice(page.indexOf("<body"), page.search(/<div class="(?:submenu|content)"/));
  return header.match(/<a\s.*?<\/a>/gs).map((link) => link.replace(/\?id=\w+/, "").replace(/\s+/g, " "));
}

describeWith(["fossil"], "skins and settings beside stock Fossil", () => {
  it.each(STOCK_SKINS)("renders the links of Fossil's skin %s as Fossil does, without a fault", async (name) => {
    const site = testSite(storeSettings(newRepository(), { ...stockSkin(name), mainmenu: MENU }));
    for (const headers of [{}, { authorization: basicAuthorization("alice") }]) {
      const { text } = await site.get("/sitemap", { headers });
      expect(text).not.toMatch(/thmainError|no such/);
      expect(headerLinks(text)).toEqual(headerLinks(askFossil(site.repo, "/sitemap", headers)));
    }
    expect((await site.get("/style.css")).text).not.toMatch(/no such variable/);
  });

  it.each([...BUILT_IN_SKINS.keys()])("lets Fossil render our skin %s once it is stored", (name) => {
    const parts = Object.fromEntries(PARTS.map((part) => [part, builtInSkin(name).part(part)]));
    const page = askFossil(storeSettings(newRepository(), parts), "/sitemap");
    expect(page).not.toMatch(/thmainError|no such/);
    expect(page).toMatch(/Timeline<\/a>.*<\/footer>/s);
  });

  it("writes users and interwiki codes that Fossil reads", async () => {
    const { repo, post } = testSite();
    await post("/setup_uedit", { login: "erin", pw: "her own", cap: "a" }, { as: "alice" });
    await post("/intermap", { tag: "wp", base: "https://w.example", wiki: "/wiki/" }, { as: "alice" });
    expect(askFossil(repo, "/setup", { authorization: basicAuthorization("erin", "her own") })).toMatch(/^Status: 200/);
    expect(fossil(["interwiki", "list", "-R", repo.path])).toMatch(/wp.*https:\/\/w\.example.*\/wiki\//s);
  });
});
