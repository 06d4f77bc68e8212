// What stock Fossil writes in a repository reads the same here.
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { buildArtifact } from "../../src/format/build-artifact.ts";
import { algorithmOf, digest } from "../../src/format/hash.ts";
import { filesOf } from "../../src/repo/files.ts";
import { findCheckin, requireCheckin } from "../../src/repo/names.ts";
import { Repository } from "../../src/repo/repository.ts";
import { Sight } from "../../src/repo/sight.ts";
import { write } from "../../src/repo/write.ts";
import { fossil } from "../support/fossil.ts";
import { checkIn } from "../support/history.ts";
import { expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { newRepository, testSite } from "../support/site.ts";

const LONG = "A line of some length, for deltas to copy.\n".repeat(20);

/** A repository and checkout of stock Fossil's. Each commit is at noon on the next day of January 2020. */
function stockProject(...options) {
  const [path, cwd] = [join(scratchFolder(), "stock.fossil"), scratchFolder()];
  const run = (...words) => fossil(words, { cwd });
  run("init", path, "--date-override", "2020-01-01T12:00:00", ...options);
  run("open", path);
  let day = 1;
  function commit(files, ...words) {
    for (const [name, text] of Object.entries(files)) {
      text === null ? rmSync(join(cwd, name)) : writeFileSync(join(cwd, name), text);
    }
    run("addremove");
    const date = `2020-01-${String(++day).padStart(2, "0")}T12:00:00`;
    return /New_Version: (\w+)/.exec(run("commit", "-m", "Change", "--date-override", date, ...words))[1];
  }
  return { repo: Repository.open(path), run, commit };
}

describeWith(["fossil"], "a repository of stock Fossil's", () => {
  it("reads with SHA1 and SHA3 names side by side, and is written to by its hash policy", () => {
    const { repo, run, commit } = stockProject("--sha1");
    commit({ a: LONG, b: "Kept" });
    expect(checkIn(repo, { files: { c: "New" }, branch: "old" }).hash).toHaveLength(40);
    run("hash-policy", "sha3");
    commit({ a: `${LONG}More\n` });
    const next = checkIn(repo, { files: { copy: "Kept", d: "Newer" } });
    const lengths = [...filesOf(repo, next.hash).values()].map(({ path, hash }) => `${path} ${hash.length}`);
    expect([next.hash.length, ...lengths]).toEqual([64, "a 64", "b 40", "copy 40", "d 64"]);
    const hashes = repo.sql.column("SELECT uuid FROM blob");
    expect(hashes.map((hash) => digest(algorithmOf(hash), repo.blobs.read(hash)))).toEqual(hashes);
    expectSound(repo.path);
  });

  it("lays a delta manifest over its baseline, and takes a check-in on top of one", async () => {
    const { repo, run, commit } = stockProject();
    commit({ "a.txt": "One", "b.txt": "Two", "c.txt": "Three" });
    const delta = commit({ "a.txt": "Edited", "b.txt": null, "d.txt": "Added" }, "--delta");
    expect(repo.blobs.artifact(delta, "checkin").baseline).toBeDefined();
    expect(`${[...filesOf(repo, delta).keys()].join("\n")}\n`).toBe(run("ls", "-r", delta));
    const statusOf = async (name) => (await testSite(repo).get(`/doc/trunk/${name}.txt`)).status;
    expect([await statusOf("b"), await statusOf("c"), await statusOf("d")]).toEqual([404, 200, 200]);
    checkIn(repo, { files: { "e.txt": "Ours" } });
    expect(run("ls", "-r", "trunk")).toBe("a.txt\nc.txt\nd.txt\ne.txt\n");
    expectSound(repo.path);
  });

  it("takes a clear-signed manifest as a check-in, and a file that it lacks as a phantom", async () => {
    const repo = newRepository();
    const parent = checkIn(repo, { files: { "a.txt": "Signed for" }, date: "2020-01-01" });
    const files = [...filesOf(repo, parent.hash).values(), { path: "b.txt", hash: "b".repeat(64) }];
    const fields = { comment: "Signed", user: "alice", date: Date.now(), tags: [], cherrypicks: [] };
    const cards = buildArtifact({ kind: "checkin", files, parents: [parent.hash], ...fields });
    const signature = "-----BEGIN PGP SIGNATURE-----\n\nabcd\n-----END PGP SIGNATURE-----\n";
    const signed = Buffer.from(`-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA1\n\n${cards}${signature}`);
    const hash = digest("sha3-256", signed);
    write(repo, {}, ({ intake, indexer }) => {
      intake.receive(hash, signed, undefined, false);
      indexer.finish();
    });
    expect(findCheckin(repo, Sight.public(repo), "trunk").hash).toBe(hash);
    const { get } = testSite(repo);
    expect((await get(`/doc/${hash}/a.txt`)).text).toContain("Signed for");
    expect(await get(`/doc/${hash}/b.txt`)).toMatchObject({ status: 404 });
    expectSound(repo.path);
  });

  describe("the name of a check-in", () => {
    const project = {};
    const ours = (name) => {
      const { repo, first } = project;
      return findCheckin(repo, Sight.everything(repo), name, repo.blobs.find(first).rid)?.hash;
    };
    const stock = (name) => /^artifact: +(\w+)/m.exec(project.run("whatis", "--type", "ci", name))?.[1];

    beforeAll(() => {
      const { repo, run, commit } = stockProject();
      const first = commit({ a: "1" }, "--tag", "v1.0");
      commit({ b: "1" }, "--branch", "fix/é x");
      commit({ b: "22" }, "--branch", "feature");
      run("update", "trunk");
      commit({ a: "22" }, "--tag", "2019");
      run("update", "feature");
      run("merge", "trunk");
      commit({ b: "333" });
      run("update", "trunk");
      commit({ a: "333" });
      run("update", "feature");
      commit({ b: "4444" });
      run("update", first);
      Object.assign(project, { repo, run, first });
    });

    it.each([
      ...["tip", "trunk", "feature", "fix/é x", "v1.0", "2019", "tag:feature", "current", "prev", "previous", "next"],
      ...["2020-01-04", "2020-01-04 12:00", "2020-01-04T11:59:59", "date:2020-01-05", "utc:2020-01-04 13:00"],
      ...["local:2020-01-04 23:00", "20200104", "202001041100", "trunk:2020-01-06", "feature:2020-01-05 00:00"],
      ...["root:feature", "start:feature", "merge-in:feature", "root:fix/é x", "rid:1", "trunk."],
    ])("%s means what it does to stock Fossil", (name) => {
      expect(ours(name)).toBeDefined();
      expect(ours(name)).toBe(stock(name));
    });

    it("may be its hash, or a prefix in either case or in brackets", () => {
      const { first } = project;
      const names = [first, first.slice(0, 8), first.slice(0, 8).toUpperCase(), `[${first.slice(0, 8)}]`];
      expect(names.map(ours)).toEqual(names.map(() => first));
    });

    it.each(["none", "tag:none", "2019-12-31", "feature:2020-01-02", "root:none"])("%s means nothing", (name) => {
      expect([ours(name), stock(name)]).toEqual([undefined, undefined]);
    });

    it("is refused as ambiguous if it starts two hashes", () => {
      const repo = newRepository();
      const seen = new Set();
      const shared = repo.transaction(() => {
        for (let date = 0; ; date += 60_000) {
          const prefix = checkIn(repo, { date }).hash.slice(0, 4);
          if (seen.has(prefix)) {
            return prefix;
          }
          seen.add(prefix);
        }
      });
      expect(() => requireCheckin(repo, Sight.public(repo), shared)).toThrow("is ambiguous");
    });
  });
});
