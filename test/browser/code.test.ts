import { afterAll, beforeAll, expect, it } from "vitest";
import { useBrowser } from "../support/browser.ts";
import { fullRepository } from "../support/full-repository.ts";
import { describeWith } from "../support/programs.ts";
import { startServer } from "../support/server.ts";

describeWith(["chromium"], "files and search in a browser", () => {
  const browser = useBrowser();
  let server: Awaited<ReturnType<typeof startServer>>;

  beforeAll(async () => {
    server = await startServer([fullRepository().repo.path, "--workers", "1"]);
  });
  afterAll(() => server?.stop());

  it("makes an address for the lines that are clicked, which selects them again", async () => {
    const page = await browser.open(`${server.url}/file/src/trunk.c?ci=trunk`);
    await page.click("#L5 > a");
    await page.click("#L3 > a", { modifiers: ["Shift"] });
    expect(page.url()).toBe(`${server.url}/file/src/trunk.c?ci=trunk&ln=3-5#L3`);
    await page.reload();
    expect(await page.locator(".selected-line > a").allTextContents()).toEqual(["3", "4", "5"]);
  });

  it("goes to a suggestion that is chosen with the keyboard", async () => {
    const page = await browser.open(`${server.url}/search`);
    await page.fill(".page-search [name=s]", "ladd");
    await page.getByRole("option", { name: "Ladder is short" }).waitFor();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await page.waitForURL(/\/tktview\/6666/);
    expect(await page.textContent("h1")).toBe("Ladder is short");
  });
});
