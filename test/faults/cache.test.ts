import { closeSync, openSync, readdirSync, rmSync, statSync, truncateSync, writeSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { describeWith } from "../support/programs.ts";
import { propertyRuns } from "../support/property.ts";
import { seeded } from "../support/random-history.ts";
import { FOLDER_HOSTS } from "../support/sync-hosts.ts";
import { expectNothingLost, newWiki, PAGE } from "./wiki.ts";

const { numRuns, seed } = propertyRuns(1);

/** In place, so that a server that has the file open meets the damage. */
function overwrite(file, start, length, { below }) {
  const descriptor = openSync(file, "r+");
  writeSync(
    descriptor,
    Uint8Array.from({ length }, () => below(256)),
    0,
    length,
    start,
  );
  closeSync(descriptor);
}

const DAMAGES = {
  deleted: (file) => rmSync(file),
  emptied: (file) => truncateSync(file),
  "cut short": (file, size, random) => truncateSync(file, random.below(size + 1)),
  "overwritten at its start": (file, _, random) => overwrite(file, 0, 200, random),
  "overwritten after its start": (file, size, random) => overwrite(file, 100, Math.min(size, 200_000), random),
  "spotted with noise": (file, size, random) => {
    for (let spot = 0; spot < 100; spot++) {
      overwrite(file, random.below(size + 1), 4, random);
    }
  },
};

describeWith(["fossil", "apache2"], "a cache that is damaged while serving", () => {
  describe.each(Object.keys(FOLDER_HOSTS))("%s", (kind) => {
    it("changes no page and loses no edit", async () => {
      const host = await FOLDER_HOSTS[kind]();
      onTestFinished(host.stop);
      const wiki = newWiki(join(host.folder, "site.fossil"));
      host.ready();
      const url = `${host.url}/site`;
      const random = seeded(seed);

      async function expectServed(damage) {
        const { word } = wiki.editors.acknowledged.at(-1);
        const expected = {
          [`/wiki?name=${PAGE}`]: `<li>${word}`,
          "/doc/trunk/guide.md": "About zebras.",
          "/wcontent": PAGE,
          [`/search?s=${word}`]: `name=${PAGE}`,
        };
        for (const [target, words] of Object.entries(expected)) {
          const reply = await fetch(url + target);
          const outcome = { damage, target, status: reply.status, isRight: (await reply.text()).includes(words) };
          expect(outcome).toEqual({ damage, target, status: 200, isRight: true });
        }
      }

      await wiki.editors.edit(url, PAGE);
      await expectServed("none");
      for (const [damage, inflict] of Array(numRuns).fill(Object.entries(DAMAGES)).flat()) {
        const files = readdirSync(host.folder).filter((name) => name.startsWith("site.fossil.shale-cache"));
        expect(files).toContain("site.fossil.shale-cache");
        for (const file of files.map((name) => join(host.folder, name))) {
          inflict(file, statSync(file).size, random);
        }
        await expectServed(damage);
        expect(await wiki.editors.edit(url, PAGE)).toMatchObject({ status: 200 });
        await expectServed(damage);
      }
      expectNothingLost(wiki);
    });
  });
});
