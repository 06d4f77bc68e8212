import { afterAll, beforeAll, expect, it } from "vitest";
import { useBrowser } from "../support/browser.ts";
import { describeWith } from "../support/programs.ts";
import { startServer } from "../support/server.ts";
import { newRepository, PASSWORD } from "../support/site.ts";
import { PNG } from "../support/wiki-site.ts";

describeWith(["chromium"], "the admin pages without JavaScript", () => {
  const browser = useBrowser();
  let server: Awaited<ReturnType<typeof startServer>>;

  beforeAll(async () => {
    server = await startServer([newRepository().path, "--workers", "1"]);
  });
  afterAll(() => server?.stop());

  /** Fills fields by the start of their labels, and sends the form with Enter. */
  async function submit(page, fields) {
    for (const [label, value] of Object.entries(fields)) {
      await page
        .getByLabel(new RegExp(`^\\s*${label}`))
        .first()
        .fill(value);
    }
    await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
  }

  async function logIn(path, login, password) {
    const page = await browser.open(`${server.url}/login?g=${path}`, { javaScriptEnabled: false });
    await submit(page, { "User name": login, Password: password });
    return page;
  }

  async function choose(page, tile) {
    await page.click(".mainmenu >> text=Admin");
    await page.locator(".setup-tiles").getByRole("link", { name: tile, exact: true }).click();
  }

  it("set up a site and a writer, who then changes her password and writes", async () => {
    const admin = await logIn("setup", "alice", PASSWORD);
    await choose(admin, "Interwiki");
    await admin.fill("[name=tag]", "wp");
    await admin.fill("[name=wiki]", "/wiki/");
    await admin.fill("[name=base]", "https://w.example");
    await submit(admin, {});
    await choose(admin, "Images");
    await admin.getByLabel(/^Logo/).setInputFiles({ name: "logo.png", mimeType: "image/png", buffer: PNG });
    await admin.getByRole("button", { name: "Upload" }).first().click();
    await choose(admin, "Users");
    await admin.getByRole("link", { name: "Add a user" }).click();
    await admin.getByLabel("Reader").check();
    await admin.getByLabel("Create pages").check();
    await submit(admin, { Login: "erin", Password: "first secret" });
    await choose(admin, "Project");
    await submit(admin, { "Main menu": "Start /home * {}", Name: "Orchard", "Front page": "/wiki?name=Welcome" });

    const erin = await logIn("my", "erin", "first secret");
    const secret = "second secret";
    await submit(erin, { "Current password": "first secret", "New password": secret, "New password again": secret });
    const page = await logIn("home", "erin", secret);
    await page.getByRole("link", { name: "Create this page" }).click();
    await page.fill("[name=content]", "[Apples](wp:Apple)");
    await submit(page, { "What changed": "Begin" });
    expect(await page.title()).toBe("Orchard: Welcome");
    expect(await page.locator(".mainmenu a").allInnerTexts()).toEqual(["Start"]);
    expect(await page.getAttribute(".markup a", "href")).toBe("https://w.example/wiki/Apple");
    const logo = await page.request.get(server.url + (await page.getAttribute(".brand img", "src")));
    expect(await logo.body()).toEqual(PNG);
  });
});
