import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { fossil, startFossil } from "../support/fossil.ts";
import { describeWith } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startServer } from "../support/server.ts";
import { clone, hashesIn, startClient, withLogin } from "../support/sync.ts";
import { expectNothingLost, expectTextHandedBack, newWiki, PAGE } from "./wiki.ts";

async function serve(path) {
  const server = await startServer([path, "--workers", "1"]);
  onTestFinished(server.stop);
  return server.url;
}

/** Has stock Fossil begin a transaction, and gives the function that ends it. */
async function lock(path, kind) {
  // The transaction also locks the settings in its home, which other commands need.
  const home = scratchFolder();
  const sign = join(home, "locked");
  const { input, ended } = startFossil(["sql", "-R", path], { env: { FOSSIL_HOME: home } });
  input.write(`BEGIN ${kind};\nSELECT writefile('${sign}', '');\n`);
  onTestFinished(() => input.end());
  await expect.poll(() => existsSync(sign), { timeout: 60_000 }).toBe(true);
  return async () => {
    input.end("COMMIT;\n");
    expect(await ended).toMatchObject({ failed: false });
  };
}

describeWith(["fossil"], "while stock Fossil holds the write lock", () => {
  it.each(["IMMEDIATE", "EXCLUSIVE"])("a save waits for its %s transaction, and then succeeds", async (kind) => {
    const wiki = newWiki();
    const url = await serve(wiki.path);
    const release = await lock(wiki.path, kind);
    const saving = wiki.editors.edit(url, PAGE);
    expect(await Promise.race([saving, sleep(1000, "waiting")])).toBe("waiting");
    await release();
    expect(await saving).toMatchObject({ status: 200 });
    expectNothingLost(wiki);
  });

  it("for too long, pages and clones are served, and a save and a push are refused and can be repeated", async () => {
    const wiki = newWiki();
    // Two servers, so that the two waits run together.
    const [url, other] = await Promise.all([serve(wiki.path), serve(wiki.path)]);
    const release = await lock(wiki.path, "IMMEDIATE");
    expect((await fetch(`${url}/wiki?name=${PAGE}`)).status).toBe(200);
    const copy = clone(url);
    fossil(["wiki", "create", "Offline", "-R", copy], { input: "Text" });
    const push = () => startClient(["push", withLogin(other, "alice"), "--once", "-R", copy]);
    await Promise.all([expectTextHandedBack(url, "is locked"), expect(push()).rejects.toThrow("is locked")]);
    await release();
    await push();
    expect(hashesIn(wiki.path)).toEqual(hashesIn(copy));
    await wiki.editors.edit(url, PAGE);
    expectNothingLost(wiki);
  });

  it("over and over, as it commits beside our editors, both sides keep what they wrote", async () => {
    const wiki = newWiki();
    const url = await serve(wiki.path);
    const names = Array.from({ length: 10 }, (_, index) => `Stock ${index}`);
    for (const name of names) {
      // Stock Fossil gives up at once if it meets a writer after it has begun to read.
      const create = () => {
        const { input, ended } = startFossil(["wiki", "create", name, "-R", wiki.path]);
        input.end(name);
        return ended;
      };
      const [created, ...saves] = await Promise.all([create(), ...[1, 2, 3].map(() => wiki.editors.edit(url, PAGE))]);
      expect(saves.map(({ status }) => status)).toEqual([200, 200, 200]);
      expect(created.failed ? await create() : created).toMatchObject({ failed: false });
    }
    for (const name of names) {
      expect((await (await fetch(`${url}/wiki/page/${name}.json`)).json()).text).toBe(name);
    }
    expectNothingLost(wiki);
  });
});
