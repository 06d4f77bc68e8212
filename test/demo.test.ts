import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, it } from "vitest";
import { scratchFolder } from "./support/scratch.ts";

const ROOT = join(import.meta.dirname, "..");

async function withDemo(folder, look) {
  // With no PATH, so that it cannot be using fossil.
  const args = ["--import", "tsx", "scripts/demo.ts", "--nobrowser", "--port", "0"];
  const demo = spawn(process.execPath, args, {
    cwd: ROOT,
    env: { SHALE_DEMO: folder },
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [banner] = await once(createInterface(demo.stdout), "line");
    await look(new URL(/http:\S+/.exec(banner)[0]).origin);
  } finally {
    demo.kill();
    await once(demo, "exit");
  }
}

it("opens the demo, in whose manual every link and anchor leads somewhere, and opens it again", async () => {
  const folder = scratchFolder();
  await withDemo(folder, async (site) => {
    const pages = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
    const broken = [];
    for (const path of ["README.md", ...pages.map((name) => `docs/${name}`)]) {
      const url = `${site}/doc/trunk/${path}`;
      const content = /<div class="markup.*<\/div>/s.exec(await (await fetch(url)).text())[0];
      const links = [...content.matchAll(/ (?:href|src)="([^"]+)"/g)].map(
        (match) => new URL(match[1].replaceAll("&amp;", "&"), url),
      );
      for (const link of links.filter(({ origin }) => origin === site)) {
        const reply = await fetch(link);
        if (
          !reply.ok ||
          !(await reply.text()).includes(link.hash && `id="${decodeURIComponent(link.hash.slice(1))}"`)
        ) {
          broken.push(`${path}: ${link.pathname}${link.hash}`);
        }
      }
    }
    expect(broken).toEqual([]);
  });
  await withDemo(folder, async (site) => {
    expect(await (await fetch(site)).text()).toContain("Lose no edit");
  });
});
