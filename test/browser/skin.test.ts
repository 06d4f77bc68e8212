import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { BUILT_IN_SKINS } from "../../src/skin/names.ts";
import { expectAccessible, PHONE, useBrowser } from "../support/browser.ts";
import { describeWith } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startServer, writeControlFile } from "../support/server.ts";
import { newRepository } from "../support/site.ts";
import { STOCK_SKINS, stockSkin, storeSettings } from "../support/skin.ts";

const isDark = (page) => page.evaluate("parseInt(getComputedStyle(document.body).backgroundColor.slice(4)) < 128");

describeWith(["chromium", "fossil"], "skins in a browser", () => {
  const browser = useBrowser();
  const folder = scratchFolder();
  let server: Awaited<ReturnType<typeof startServer>>;

  beforeAll(async () => {
    newRepository(join(folder, "site.fossil")).close();
    server = await startServer([folder, "--localauth"]);
  });
  afterAll(() => server.stop());

  const open = (path, options) => browser.open(`${server.url}/site/${path}`, options);

  function openStored(name, settings, path) {
    storeSettings(newRepository(join(folder, `${name}.fossil`)), settings).close();
    return browser.open(`${server.url}/${name}/${path}`);
  }

  it("follows the system's theme until it is toggled, and then has it before the body exists", async () => {
    const page = await open("sitemap", { colorScheme: "dark" });
    expect(await isDark(page)).toBe(true);
    await page.click(".theme-toggle");
    expect(await isDark(page)).toBe(false);
    await page.addInitScript(`new MutationObserver(() => {
      if (document.body) window.firstTheme ??= document.documentElement.dataset.theme ?? "none";
    }).observe(document, { childList: true, subtree: true })`);
    await page.reload();
    expect([await page.evaluate("firstTheme"), await isDark(page)]).toEqual(["light", false]);
  });

  it("is driven by the keys, except while something is typed", async () => {
    const page = await open("setup");
    await page.keyboard.press("?");
    expect(await page.locator("dialog[open]").innerText()).toContain("Next and previous");
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await page.keyboard.type("/jk");
    expect(await page.inputValue(".site-search input")).toBe("jk");
    await page.locator("h1").click();
    await page.keyboard.type("jjjk");
    await page.keyboard.press("Enter");
    await page.waitForURL("**/setup_access");
  });

  it("works without scripts, and shows no control that needs them", async () => {
    const page = await open("sitemap", { javaScriptEnabled: false, viewport: PHONE });
    expect(await page.locator("button:visible").count()).toBe(0);
    await page.fill(".site-search input", "zebra");
    await page.keyboard.press("Enter");
    await page.waitForURL("**/site/search?s=zebra");
    await page.click(".mainmenu >> text=Admin");
    await page.waitForURL("**/setup");
  });

  it.each([...BUILT_IN_SKINS.keys()])("shows the skin %s accessibly, and within a phone's width", async (skin) => {
    const page = await open(`setup_skinpreview?skin=${skin}`);
    await expectAccessible(page);
  });

  it("previews an edited skin for someone who is logged in, and then publishes it", async () => {
    const page = await openStored("edited", { localauth: "1" }, "setup_skinedit");
    await page.fill("[name=u]", "alice");
    await page.fill("[name=p]", "open sesame");
    await page.keyboard.press("Enter");
    await page.press("[name=css]", "Control+End");
    await page.keyboard.insertText("h1 { color: rgb(200, 0, 0) }");
    await page.click("text=Save the draft");
    await page.waitForSelector("text=Discard the draft");
    const colour = (heading) => heading.evaluate((element) => getComputedStyle(element).color);
    const sample = page.frameLocator("iframe").locator("h1", { hasText: "A sample page" });
    await expect.poll(() => colour(sample), { timeout: 30_000 }).toBe("rgb(200, 0, 0)");
    await page.click("[name=publish]");
    await page.waitForSelector("text=Published the skin");
    await page.click("footer >> text=Site map");
    await page.waitForURL("**/sitemap");
    expect(await colour(page.locator("h1"))).toBe("rgb(200, 0, 0)");
  });

  it("runs Fossil's stock skins under the policy, keeps buttons and small text legible, and opens their menu", async () => {
    const opened = [];
    for (const name of STOCK_SKINS) {
      const parts = stockSkin(name);
      const page = await openStored(name, parts, "setup_ulist");
      const legible = await page.locator("a.primary").evaluate((link) => {
        const probe = link.parentElement.appendChild(document.createElement("span"));
        probe.style = "color: var(--on-accent); font-size: var(--small)";
        const { color, fontSize } = getComputedStyle(probe);
        return [getComputedStyle(link).color === color, Number.parseFloat(fontSize) >= 13];
      });
      expect(legible, name).toEqual([true, true]);
      if (parts.header.includes("hbbtn")) {
        await page.click("#hbbtn");
        await page.waitForSelector("#hbdrop #sitemap");
        opened.push(name);
      }
      await page.close();
    }
    expect(opened).toContain("default");
  });

  it("runs inline scripts under jsmode, with a nonce that no two replies share", async () => {
    const lines = [`repository: ${join(folder, "site.fossil")}`, "jsmode: inline", "skin: classic"];
    const inline = await startServer([writeControlFile(join(folder, "inline.cgi"), ...lines)]);
    try {
      const page = await browser.open(`${inline.url}/skins`);
      await page.click("#hbbtn");
      await page.waitForSelector("#hbdrop #sitemap");
      const policy = async () => (await fetch(`${inline.url}/skins`)).headers.get("content-security-policy");
      expect(await policy()).not.toBe(await policy());
    } finally {
      await inline.stop();
    }
  });
});
