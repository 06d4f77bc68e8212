import { afterAll, beforeAll, expect, it } from "vitest";
import { expectAccessible, PHONE, useBrowser } from "../support/browser.ts";
import { checkIn } from "../support/history.ts";
import { describeWith } from "../support/programs.ts";
import { startServer } from "../support/server.ts";
import { PASSWORD } from "../support/site.ts";
import { PNG, wikiSite } from "../support/wiki-site.ts";

describeWith(["chromium"], "the wiki in a browser", () => {
  const browser = useBrowser();
  let site: ReturnType<typeof wikiSite>;
  let server: Awaited<ReturnType<typeof startServer>>;

  beforeAll(async () => {
    site = wikiSite();
    server = await startServer([site.repo.path, "--workers", "1"]);
  });
  afterAll(() => server?.stop());

  /** Opens an editor, through the login form that it leads a stranger to. */
  async function openEditor(path, login, options = {}) {
    const page = await browser.open(server.url + path, options);
    await page.fill("[name=u][type=text], [name=u]:not([type])", login);
    await page.locator("[type=password]").fill(PASSWORD);
    await page.keyboard.press("Enter");
    await page.waitForSelector(options.javaScriptEnabled === false ? ".editor" : ".has-editor");
    return page;
  }

  const edit = (name, ...rest) => openEditor(`/wikiedit?name=${encodeURIComponent(name)}`, ...rest);
  const follow = (page, name) => page.getByRole("link", { name, exact: true }).first().click();
  const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
  const sees = (page, text) => page.getByText(text).first().waitFor();
  const textOf = (page) => page.inputValue("[name=content]");

  function sendImage(page, how) {
    return page.locator("[name=content]").evaluate(
      (area, [type, bytes]) => {
        const data = new DataTransfer();
        data.items.add(new File([new Uint8Array(bytes)], "image.png", { type: "image/png" }));
        const init = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
        area.dispatchEvent(type === "paste" ? new ClipboardEvent(type, init) : new DragEvent(type, init));
      },
      [how, [...PNG]],
    );
  }

  it("lets two people edit at once, resolve their clash, paste images and rename the page", async () => {
    await site.write("Plan", "We meet on Monday.\n\nBring tea.\n\nThe end.\n");
    const [bob, carol] = [await edit("Plan", "bob"), await edit("Plan", "carol")];
    await bob.fill("[name=content]", "We meet on Tuesday.\n\nBring tea.\n\nThat is all.\n");
    await carol.fill("[name=content]", "We meet on Friday.\n\nBring cake.\n\nThe end.\n");
    await bob.keyboard.press("Control+s");
    await sees(bob, "Saved.");

    await carol.evaluate(() => dispatchEvent(new Event("focus")));
    await sees(carol, "bob has saved this since you began");
    await expectAccessible(carol);
    await press(carol, "Save");
    await sees(carol, "merged with an edit by bob. It needs a look");
    const [left, right] = await Promise.all([0, 1].map((side) => carol.locator(".clash-side").nth(side).boundingBox()));
    expect(right.y).toBe(left.y);
    await carol.getByRole("link", { name: "Resolve" }).click();
    await carol.getByLabel("Keep mine").check();
    await expectAccessible(carol);
    await press(carol, "Save");
    await sees(carol, "Resolved 1 clash.");
    expect(site.page("Plan").text).toBe("We meet on Friday.\n\nBring cake.\n\nThat is all.\n");

    await bob.getByRole("link", { name: "Edit", exact: true }).click();
    await bob.waitForSelector(".has-editor");
    await sendImage(bob, "paste");
    await sendImage(bob, "drop");
    await bob.locator(".editor-preview img").nth(1).waitFor();
    await press(bob, "Save");
    await bob.getByRole("link", { name: "Rename" }).click();
    await bob.getByLabel("New name").fill("Team/Plan");
    await press(bob, "Rename");
    await sees(bob, "Renamed from");

    await carol.reload();
    expect(await carol.textContent("h1")).toBe("Team/Plan");
    const images = await carol.$$eval(".markup img", (all) => all.map((image) => [image.alt, image.naturalWidth]));
    expect(Object.fromEntries(images)).toEqual({ "image.png": 1, "image-2.png": 1 });
    await carol.getByRole("link", { name: "History" }).click();
    await sees(carol, "as Plan");
    await expectAccessible(carol);
  });

  it("keeps a draft and its base through a closed tab, an expired login and a rename, until it is saved", async () => {
    await site.write("Notes", "one\n\ntwo\n");
    const closed = await edit("Notes", "carol");
    const [url, context] = [closed.url(), closed.context()];
    await closed.fill("[name=content]", "one\n\nTWO\n");
    await closed.close();
    await site.write("Notes", "ONE\n\ntwo\n");

    const page = await context.newPage();
    await page.goto(url);
    await sees(page, "your unsaved draft");
    await sees(page, "bob has saved this");
    await context.clearCookies();
    await press(page, "Save");
    await page.getByLabel("User name").fill("carol");
    expect(await page.evaluate(() => JSON.stringify(localStorage))).toContain("TWO");
    await page.getByLabel("Password").fill(PASSWORD);
    await press(page, "Log in and send again");
    await sees(page, "merged with an edit by bob");

    await page.goto(url);
    expect(await textOf(page)).toBe("ONE\n\nTWO\n");
    expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain("TWO");
    await page.fill("[name=content]", "second thoughts");
    await site.post("/wikirename?name=Notes", { to: "Jottings" }, { as: "bob" });
    await page.reload();
    expect(await textOf(page)).toBe("second thoughts");
    await press(page, "Discard the draft");
    expect(await textOf(page)).toBe("ONE\n\nTWO\n");
  });

  it("keeps the draft of a tab that is left after another tab has saved the same page", async () => {
    await site.write("Tabs", "one\n\ntwo\n");
    const first = await edit("Tabs", "bob");
    const [url, second] = [first.url(), await first.context().newPage()];
    await second.goto(url);
    await first.fill("[name=content]", "ONE\n\ntwo\n");
    await second.fill("[name=content]", "one\n\nTWO\n");
    await press(second, "Save");
    await sees(second, "Saved.");
    await first.goto(`${server.url}/sitemap`);
    await first.goto(url);
    await sees(first, "your unsaved draft");
    await press(first, "Save");
    await sees(first, "merged with an edit by you");
    expect(site.page("Tabs").text).toBe("ONE\n\nTWO\n");
  });

  it("formats in each markup with the browser's undo, and completes page names", async () => {
    await site.write("DNS Setup", "text");
    const page = await edit("Fresh", "bob");
    await page.locator("[name=content]").pressSequentially("word");
    await page.keyboard.press("Control+a");
    await press(page, "Bold");
    await page.locator(".editor-preview strong").waitFor();
    await page.keyboard.press("Control+z");
    expect(await textOf(page)).toBe("word");

    await page.keyboard.press("End");
    await page.keyboard.type(" [[dns");
    await page.getByRole("option", { name: "DNS Setup" }).waitFor();
    await page.keyboard.press("Enter");
    await press(page, "Bulleted list");
    expect(await textOf(page)).toBe("- word [[DNS Setup]]");

    await page.getByLabel("Markup").selectOption("Fossil wiki");
    await page.fill("[name=content]", "");
    await page.keyboard.press("Control+i");
    expect(await textOf(page)).toBe("<i>italic text</i>");
    await page.keyboard.press("Control+i");
    expect(await textOf(page)).toBe("italic text");
  });

  it("has the preview in a tab on a phone", async () => {
    const page = await edit("Fresh", "bob", { viewport: PHONE });
    await page.fill("[name=content]", "*small*");
    expect(await page.isVisible(".editor-preview")).toBe(false);
    await press(page, "Preview");
    await page.locator(".editor-preview em").waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
  });

  it("previews and saves without JavaScript", async () => {
    const page = await edit("Plain", "bob", { javaScriptEnabled: false });
    await page.fill("[name=content]", "*no script*");
    await press(page, "Preview");
    await page.locator(".editor-preview em").waitFor();
    await press(page, "Save");
    await sees(page, "Saved.");
    expect(site.page("Plain").text).toBe("*no script*");
  });

  it("forks, merges, resolves, compares, reverts, attaches, renames, deletes and restores without JavaScript", async () => {
    const name = "Ops/C++ & résumé?";
    await site.write("Index", `See [[${name}]].`);
    const page = await edit(name, "bob", { javaScriptEnabled: false });
    async function type(text, button, message) {
      await page.fill("[name=content]", text);
      await press(page, button);
      await sees(page, message);
    }
    await type("We meet on Monday.\n", "Save", "Saved.");
    await follow(page, "Edit");
    await type("We meet on Friday.\n", "Save to my fork", "The page has not changed.");
    await site.save(name, "We meet on Sunday.\n", { as: "carol" });
    await press(page, "Merge into the page");
    await follow(page, "Resolve");
    await page.getByLabel("Write it anew").check();
    await page.getByLabel("New text").fill("We meet daily.");
    await press(page, "Save");
    await follow(page, "Append");
    await type("Agreed.", "Append", "added at the end");
    expect(site.page(name).text).toMatch(/^We meet daily\..*Agreed\./s);

    await follow(page, "History");
    await page.locator("[name=pid]").last().check();
    await press(page, "Compare the chosen two");
    await page.getByRole("link", { name: /^Revert to/ }).click();
    await press(page, "Revert");
    await follow(page, "Attachments");
    await page.setInputFiles("[name=f]", { name: "résumé 1.png", mimeType: "image/png", buffer: PNG });
    await press(page, "Attach");
    await follow(page, "Read");
    await follow(page, "Rename");
    await page.getByLabel("New name").fill("Meetings");
    await press(page, "Rename");
    await follow(page, "Delete");
    await press(page, "Delete");
    await press(page, "Restore it");
    await sees(page, "résumé 1.png");
    expect([site.page("Meetings").text, site.page("Index").text]).toEqual([
      "We meet on Monday.\n",
      "See [[Meetings]].",
    ]);
  });

  /** Each gives the address of an editor on a text of two paragraphs. */
  const OTHER_EDITORS = {
    "a technote": async () => {
      const { headers } = await site.post("/technoteedit", { c: "Note", content: "one\n\ntwo\n" }, { as: "bob" });
      return `/technoteedit/${headers.location.split("/").at(-1)}`;
    },
    "a checked-in file": () => {
      site.repo.config.set("fileedit-glob", "*.md");
      checkIn(site.repo, { files: { "a.md": "one\n\ntwo\n" } });
      return "/fileedit?filename=a.md";
    },
  };

  it.each(Object.keys(OTHER_EDITORS))("keeps the draft of %s, tells of another's save, and merges", async (kind) => {
    const path = await OTHER_EDITORS[kind]();
    const [bob, carol] = [await openEditor(path, "bob"), await openEditor(path, "carol")];
    await carol.fill("[name=content]", "one\n\nTWO\n");
    await bob.fill("[name=content]", "ONE\n\ntwo\n");
    await bob.keyboard.press("Control+s");
    await bob.waitForSelector(".notice.success");
    await carol.reload();
    await sees(carol, "your unsaved draft");
    await sees(carol, "bob has saved this since you began");
    await carol.press("[name=content]", "Control+s");
    await sees(carol, /merged with .* by bob/);
    await carol.goto(server.url + path);
    await carol.waitForSelector(".has-editor");
    expect(await textOf(carol)).toBe("ONE\n\nTWO\n");
  });

  it("says so when a file is dropped where none can be attached", async () => {
    const page = await browser.open(`${server.url}/wikisandbox`);
    await page.waitForSelector(".has-editor");
    await sendImage(page, "drop");
    await sees(page, "image.png was not attached");
  });

  it("runs no script from an attached picture", async () => {
    const svg = '<svg xmlns="http://www.w3.org/2000/svg"><script>document.documentElement.id = "ran"</script></svg>';
    await site.upload("/attachadd?page=Pictures", "a.svg", svg);
    const page = await browser.open(`${server.url}/attachview?page=Pictures&file=a.svg`, { tolerate: /sandboxed/ });
    expect(await page.evaluate(() => [document.documentElement.id, origin])).toEqual(["", "null"]);
  });
});
