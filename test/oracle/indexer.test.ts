import { expect, it } from "vitest";
import { decompress } from "../../src/format/compress.ts";
import { write } from "../../src/repo/write.ts";
import { derivedRows, expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { propertyRuns } from "../support/property.ts";
import { addRandomHistory, seeded } from "../support/random-history.ts";
import { newRepository } from "../support/site.ts";

const { numRuns, seed: firstSeed } = propertyRuns(3);
const seeds = Array.from({ length: numRuns }, (_, index) => firstSeed + index);

describeWith(["fossil"], "the indexer", () => {
  it.each(seeds)("derives what a rebuild does from random history %i, in any order of arrival", (seed) => {
    const source = newRepository();
    addRandomHistory(source, seed, 150);
    expectSound(source.path);

    const stored = source.sql.all(
      "SELECT uuid, content, (SELECT uuid FROM delta JOIN blob AS base ON base.rid = srcid WHERE delta.rid = blob.rid) AS base FROM blob",
    );
    const shuffled = seeded(seed).shuffle(stored);
    const mirror = newRepository();
    while (shuffled.length > 0) {
      write(mirror, {}, (writer) => {
        for (const { uuid, content, base } of shuffled.splice(0, 20)) {
          writer.intake.receive(uuid, decompress(content), base ?? undefined, false);
        }
        writer.indexer.finish();
      });
    }
    expect(derivedRows(mirror.path)).toEqual(derivedRows(source.path));
    expectSound(mirror.path);
  });
});
