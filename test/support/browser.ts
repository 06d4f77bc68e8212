import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { findProgram } from "./programs.ts";

const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

const DESKTOP = { width: 1280, height: 800 };
export const PHONE = { width: 390, height: 800 };

/**
 * One Chromium for the enclosing `describeWith(["chromium"], …)`. `open(url, options)` gives a Playwright page in a
 * context of its own, made with those options. A script error, a console error or a CSP violation fails the test,
 * unless it matches the option `tolerate`. An error status is left for the test to judge.
 */
export function useBrowser() {
  let browser: import("playwright-core").Browser;
  const faults = [];

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findProgram("chromium"), args: QUIET });
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0), "errors in the browser").toEqual([]);
  });
  afterAll(() => browser?.close());

  async function open(url, { tolerate, ...options } = {}) {
    const context = await browser.newContext(options);
    const note = (text) => tolerate?.test(text) || faults.push(text);
    context.on("weberror", (failure) => note(String(failure.error())));
    context.on("console", (message) => {
      if (message.type() === "error" && !message.text().includes("responded with a status of")) {
        note(message.text());
      }
    });
    const page = await context.newPage();
    await page.goto(url);
    return page;
  }

  return { open };
}

/**
 * Looks at the page as it stands, on a desktop in light and on a phone in dark. Fails if axe-core finds a serious or
 * critical fault, if the page scrolls sideways, or if its content is squeezed into less than half the window.
 */
export async function expectAccessible(page) {
  // Evaluating is not subject to the page's CSP, as a script element would be.
  await page.evaluate(AXE);
  const before = page.viewportSize();
  const faults = [];
  for (const [colorScheme, viewport] of Object.entries({ light: DESKTOP, dark: PHONE })) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    faults.push(...(await page.evaluate(findFaults)).map((fault) => `${colorScheme} at ${viewport.width}: ${fault}`));
  }
  await page.setViewportSize(before);
  await page.emulateMedia({ colorScheme: null });
  expect.soft(faults, page.url()).toEqual([]);
}

/** Runs in the page, once that has been drawn at its new size. */
async function findFaults() {
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const { violations } = await axe.run({ resultTypes: ["violations"], iframes: false, preload: false });
  const { scrollWidth } = document.documentElement;
  return [
    ...violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) => nodes.slice(0, 3).map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
    scrollWidth > innerWidth && `the page is ${scrollWidth} pixels wide`,
    document.querySelector("div.content").offsetWidth < innerWidth / 2 && "the content is squeezed",
  ].filter(Boolean);
}
