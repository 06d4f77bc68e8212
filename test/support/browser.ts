import { createRequire } from "node:module";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { findProgram } from "./programs.ts";

const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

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

/** Fails if axe-core finds a serious or critical fault on the page as it stands, in light or in dark. */
export async function expectAccessible(page) {
  // Evaluating is not subject to the page's CSP, as a script element would be.
  await page.evaluate(createRequire(import.meta.url)("axe-core").source);
  const faults = [];
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
    for (const { id, nodes } of violations.filter(({ impact }) => impact === "serious" || impact === "critical")) {
      faults.push(...nodes.slice(0, 3).map((node) => `${colorScheme} ${id}: ${node.html} ${node.failureSummary}`));
    }
  }
  await page.emulateMedia({ colorScheme: null });
  expect(faults, page.url()).toEqual([]);
}
