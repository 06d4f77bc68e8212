// The limits of docs/limits-and-security.md that no other test reaches. The costly ones are lowered.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { compress, decompress } from "../src/format/compress.ts";
import { applyDelta } from "../src/format/delta.ts";
import * as limits from "../src/format/limits.ts";
import { addDeltaChain } from "./support/delta-chain.ts";
import { addArtifact } from "./support/history.ts";
import { scratchFolder } from "./support/scratch.ts";
import { newRepository, PASSWORD, testSite } from "./support/site.ts";
import { exchange } from "./support/sync.ts";

vi.mock("../src/format/limits.ts", async (original) => ({
  ...(await original()),
  MAX_PAGE_BYTES: 100_000,
  MAX_MERGED_PAGE_BYTES: 250_000,
  MAX_DELTA_CHAIN: 50,
  MAX_SYNC_CARDS: 50,
  MAX_PROGRAM_OUTPUT_BYTES: 100_000,
  MAX_FAILED_LOGINS: 15,
}));

async function show(site, text, name = "P") {
  addArtifact(site.repo, { kind: "wiki", name, text });
  const reply = await site.get(`/wiki?name=${name}`);
  expect(reply.status).toBe(200);
  return reply.text;
}

describe("storage", () => {
  it("refuses by its declared size what would inflate too far, and never inflates past a false one", () => {
    const packed = compress(Buffer.alloc(100_000));
    packed.writeUInt32BE(limits.MAX_INFLATED_BYTES + 1);
    expect(() => decompress(packed)).toThrow("the limit is 536870912");
    packed.writeUInt32BE(10);
    expect(() => decompress(packed)).toThrow("damaged");
    expect(() => applyDelta(Buffer.alloc(0), Buffer.from("~~~~~\n0;"))).toThrow("the limit is 536870912");
  });

  it("reads the longest chain of deltas, and calls a longer one or a cycle damaged", () => {
    const repo = newRepository();
    const read = (length, options) => String(repo.blobs.read(addDeltaChain(repo, length, options)));
    expect(read(limits.MAX_DELTA_CHAIN, { text: "Sound" })).toBe("Sound\nVersion 50");
    expect(() => read(limits.MAX_DELTA_CHAIN + 1, { text: "Long" })).toThrow("longer than 50");
    expect(() => read(3, { text: "Round", isCircular: true })).toThrow("circular");
  });

  it("refuses a sync message of too many cards", async () => {
    const { lines } = await exchange(testSite(), Array(limits.MAX_SYNC_CARDS).fill("pragma unknown"));
    expect(lines).toEqual(["error The message has more than 50 cards."]);
  });
});

describe("a page", () => {
  it("may pass the limit by a merge, but not without end", async () => {
    const site = testSite();
    const create = (word) =>
      site.postJson("/wiki/page", { title: "P", text: `${word}\n`.repeat(45_000) }, { as: "bob" });
    await create("a");
    const { text } = (await create("b")).json();
    expect(text.length).toBeGreaterThan(limits.MAX_PAGE_BYTES);
    const refused = await create("c");
    expect([refused.status, refused.json().error]).toEqual([413, expect.stringContaining("more than 250000 bytes")]);
    expect((await site.get("/wiki/page/P.json")).json().text).toBe(text);
  });

  it("shows no more lines of a diff than the limit", async () => {
    const site = testSite();
    await show(site, "a\n".repeat(limits.MAX_DIFF_LINES + 10));
    expect((await site.get("/wdiff?name=P")).text).toContain("at most 10,000 lines");
  });

  it("runs no more macros than the limit, and none once they have made too much", async () => {
    const site = testSite();
    expect((await show(site, "{{children}} ".repeat(502))).match(/may call at most 500/g)).toHaveLength(2);
    const page = await show(site, "{{toc}}".repeat(100) + "<h2>A heading</h2>".repeat(1000), "Q");
    expect(page).toContain("the page is too large or too slow already");
    expect(page.length).toBeLessThan(10 * limits.MAX_PAGE_BYTES);
  });

  it("includes other pages only so deep, and only so much of them", async () => {
    const site = testSite();
    for (let level = 1; level <= 12; level++) {
      addArtifact(site.repo, { kind: "wiki", name: `L${level}`, text: `Level ${level}. {{include L${level + 1}}}` });
    }
    expect(await show(site, "{{include L1}}")).toMatch(/Level 10\.(?!.*Level 11).*too deeply/s);
    await show(site, "Large. ".repeat(10_000), "Large");
    expect(await show(site, "{{include Large}} {{include Large}}", "Q")).toContain("includes too much");
  });

  it("has only so many of its links looked up", async () => {
    const page = await show(testSite(), Array.from({ length: 5010 }, (_, number) => `[P${number}]`).join(""));
    expect(page.match(/class="missing"/g)).toHaveLength(5000);
  });

  it("is shown as typed from where its request's time for markup runs out", async () => {
    const site = testSite();
    await show(site, "<b>Inner</b>", "Inner");
    const clash = (author) => `(( Clash: written by ${author}, 2026-03-01 12:00:00 UTC ))\n\n<b>${author}</b>\n\n`;
    const text = `<b>First</b> {{include Inner}}\n\n${clash("ann")}${clash("ben")}(( End of clash ))\n`;
    // Every reading of the processor's clock finds that the whole allowance has gone.
    const spent = { user: limits.MAX_MARKUP_SECONDS * 1e6 + 1, system: 0 };
    const clock = vi.spyOn(process, "cpuUsage").mockReturnValue(spent);
    const page = await show(site, text);
    clock.mockRestore();
    expect(page).toMatch(/<b>First<\/b>.*too slow already.*takes too long to format.*&lt;b&gt;ben/s);
  });
});

it("refuses every name once an address has failed too many logins in all", async () => {
  const site = testSite();
  const logIn = async (u, p) => (await site.post("/login", { u, p })).status;
  for (let number = 0; number < limits.MAX_FAILED_LOGINS; number++) {
    expect(await logIn(`guess${number}`, "wrong")).not.toBe(429);
  }
  expect(await logIn("bob", PASSWORD)).toBe(429);
});

it("ends an extension that prints without end", async () => {
  const extroot = scratchFolder();
  writeFileSync(join(extroot, "flood"), "#!/bin/sh\nwhile :; do echo $0 $0 $0 $0; done\n", { mode: 0o755 });
  const { status, text } = await testSite(newRepository(), { extroot }).get("/ext/flood");
  expect([status, text]).toEqual([500, expect.stringContaining("printed more than 100000 bytes")]);
});
