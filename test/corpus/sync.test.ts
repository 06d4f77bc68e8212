import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { algorithmOf, digest } from "../../src/format/hash.ts";
import { withRepository } from "../../src/repo/overview.ts";
import { copyFromCorpus } from "../support/corpus.ts";
import { fossil } from "../support/fossil.ts";
import { derivedRows, expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { clone, emptyMirror, hashesIn, transfer, withLogin } from "../support/sync.ts";
import { FOLDER_HOSTS } from "../support/sync-hosts.ts";

it.each([
  ["docs.fossil", 6369],
  ["legacy.fossil", 9],
])("reads every blob of %s as the content that hashes to its name", (name, count) => {
  withRepository(copyFromCorpus(name), ({ sql, blobs }) => {
    // Newest first, as the chains of deltas run.
    const hashes = sql.column("SELECT uuid FROM blob ORDER BY rid DESC");
    expect(hashes).toHaveLength(count);
    expect(hashes.filter((hash) => digest(algorithmOf(hash), blobs.read(hash)) !== hash)).toEqual([]);
  });
});

describeWith(["fossil", "apache2"], "real repositories, with stock Fossil as the client", () => {
  describe.each(Object.keys(FOLDER_HOSTS))("%s", (kind) => {
    const host = {};
    beforeAll(async () => {
      Object.assign(host, await FOLDER_HOSTS[kind]());
    });
    afterAll(() => host.stop());

    it("clones the manual, and indexes a push of it as a rebuild does", { timeout: 600_000 }, () => {
      const original = copyFromCorpus("docs.fossil", host.folder);
      const mirror = emptyMirror(original, join(host.folder, "mirror.fossil")).path;
      host.ready();
      const copy = clone(`${host.url}/docs`);
      expect(hashesIn(copy)).toEqual(hashesIn(original));
      transfer("push", copy, withLogin(`${host.url}/mirror`, "alice"));
      expect(hashesIn(mirror)).toEqual(hashesIn(original));
      expectSound(mirror);
      // The clone's rows are those of a rebuild that never saw ours.
      expect(derivedRows(mirror)).toEqual(derivedRows(copy));
    });

    it("clones a repository of 2011, and takes a push signed with its clear password", () => {
      const path = copyFromCorpus("legacy.fossil", host.folder);
      host.ready();
      const url = withLogin(`${host.url}/legacy`, "alice", "sesame");
      const copy = clone(url);
      expect(hashesIn(copy)).toEqual(hashesIn(path));
      fossil(["wiki", "create", "Later", "-R", copy], { input: "Pushed" });
      transfer("push", copy, url);
      expect(hashesIn(path)).toEqual(hashesIn(copy));
      expectSound(path, { original: copyFromCorpus("legacy.fossil") });
    });
  });
});
