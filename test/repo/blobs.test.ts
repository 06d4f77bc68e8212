import { describe, expect, it } from "vitest";
import { compress } from "../../src/format/compress.ts";
import { createDelta } from "../../src/format/delta.ts";
import { Corrupt, NotFound, TooLarge } from "../../src/format/errors.ts";
import { digest } from "../../src/format/hash.ts";
import { MAX_DELTA_CHAIN, MAX_INFLATED_BYTES } from "../../src/format/limits.ts";
import { withRepository } from "../../src/repo/overview.ts";
import { Repository } from "../../src/repo/repository.ts";
import { write } from "../../src/repo/write.ts";
import { checkIn } from "../support/history.ts";
import { newRepository, testSite } from "../support/site.ts";

const OLD = Buffer.from("A line of some length, for deltas to copy.\n".repeat(5));
const NEW = Buffer.concat([OLD, Buffer.from("One more.\n")]);

/** Reads through a new connection, which remembers nothing. */
const read = (repo, name) => withRepository(repo.path, ({ blobs }) => blobs.read(name));

/** Two versions of a.txt, of which the older is kept as a delta. */
function twoVersions() {
  const repo = newRepository();
  const [older, newer] = [OLD, NEW].map((content) => {
    checkIn(repo, { files: { "a.txt": content } });
    return repo.blobs.find(digest("sha3-256", content));
  });
  expect(repo.sql.value("SELECT srcid FROM delta WHERE rid = ?", older.rid)).toBe(newer.rid);
  const store = ({ rid }, content) => repo.sql.run("UPDATE blob SET content = ? WHERE rid = ?", content, rid);
  return { repo, older, newer, store };
}

describe("a damaged blob", () => {
  it.each([
    ["is not zlib's", () => Buffer.from("\0\0\0\x09not zlib"), "damaged or cut short"],
    ["is cut short", (delta) => compress(delta).subarray(0, -6), "damaged or cut short"],
    ["is gone", () => null, "delta is malformed"],
    ["inflates to more than it claims", (delta) => compress(delta).fill(0, 0, 4), "damaged or cut short"],
    ["is no delta", () => compress(OLD), "delta is malformed"],
    ["copies past its source", () => compress(Buffer.from("3S\n3S@zz,0;")), "past the end"],
    ["has the wrong checksum", (delta) => compress(delta.fill("0", delta.length - 4, delta.length - 1)), "promises"],
    ["makes another size", () => compress(createDelta(NEW, NEW)), "size that is recorded"],
  ])("is named, with the cause, if its content %s", (_, damage, cause) => {
    const { repo, older, newer, store } = twoVersions();
    store(older, damage(createDelta(NEW, OLD)));
    expect(() => read(repo, older.hash)).toThrow(Corrupt);
    expect(() => read(repo, older.hash)).toThrow(new RegExp(`${older.hash.slice(0, 10)} is damaged.*${cause}`));
    expect(read(repo, newer.hash)).toEqual(NEW);
  });

  it("is a 500 whose cause is logged, and does not stop a new version from being saved", async () => {
    const { repo: writing, newer, store } = twoVersions();
    store(newer, Buffer.from("\0\0\0\x09not zlib"));
    const site = testSite(Repository.open(writing.path));
    const reply = await site.get("/doc/trunk/a.txt");
    expect([reply.status, reply.text.includes(writing.path)]).toEqual([500, false]);
    expect(site.logged.join()).toContain("is damaged");
    checkIn(site.repo, { files: { "a.txt": `${NEW}Mended.` } });
    expect((await site.get("/doc/trunk/a.txt")).text).toContain("Mended.");
  });
});

describe("a blob that a writer turns into a delta", () => {
  it.each([
    ["the blob itself", "newer", NEW],
    ["the base of its chain", "older", OLD],
  ])("reads whole meanwhile, when it is %s", (_, which, content) => {
    // At each of the reader's queries in turn, a check-in is made, unless the reader holds the lock.
    for (let moment = 1; moment <= 5; moment++) {
      const { repo, ...versions } = twoVersions();
      repo.sql.exec("PRAGMA busy_timeout = 0");
      const reader = Repository.open(repo.path);
      const prepare = reader.sql.prepare.bind(reader.sql);
      let queries = 0;
      reader.sql.prepare = (query) => {
        try {
          if (++queries === moment) {
            checkIn(repo, { files: { "a.txt": `${NEW}Newest.\n` } });
          }
        } catch (error) {
          expect(error.message).toContain("locked");
        }
        return prepare(query);
      };
      expect(reader.blobs.read(versions[which].hash)).toEqual(content);
      reader.close();
    }
  });
});

describe("a phantom", () => {
  it("has not arrived, and neither has a delta that rests on it", () => {
    const { repo, older, newer } = twoVersions();
    write(repo, {}, ({ store }) => store.empty(newer.rid));
    for (const { hash } of [older, newer]) {
      expect(() => read(repo, hash)).toThrow(NotFound);
      expect(() => read(repo, hash)).toThrow("has not reached this repository");
    }
  });
});

describe("the limits", () => {
  it("let a chain of deltas be as long as is stated, and no longer", () => {
    const repo = newRepository();
    const { rid: root } = write(repo, {}, (writer) => writer.addFile(OLD));
    repo.sql.run(
      `WITH RECURSIVE link(rid) AS (SELECT ? UNION ALL SELECT rid + 1 FROM link LIMIT ?)
       INSERT INTO blob(rid, size, uuid, content) SELECT rid, ?, format('%040d', rid), ? FROM link`,
      root + 1,
      MAX_DELTA_CHAIN + 1,
      OLD.length,
      compress(createDelta(OLD, OLD)),
    );
    repo.sql.run("INSERT INTO delta(rid, srcid) SELECT rid, rid - 1 FROM blob WHERE rid > ?", root);
    expect(read(repo, root + MAX_DELTA_CHAIN)).toEqual(OLD);
    expect(() => read(repo, root + MAX_DELTA_CHAIN + 1)).toThrow(`longer than ${MAX_DELTA_CHAIN}`);
  });

  it("refuse a circle of deltas, to a reader and to a push", () => {
    const { repo, older, newer } = twoVersions();
    repo.sql.run("INSERT INTO delta(rid, srcid) VALUES (?, ?)", newer.rid, older.rid);
    expect(() => read(repo, older.hash)).toThrow("circular");
    const push = ({ intake }) => intake.receive("a".repeat(64), createDelta(NEW, OLD), newer.hash, false);
    expect(() => write(repo, {}, push)).toThrow("circular");
  });

  it("refuse a blob or a delta that claims more than the largest inflated size", () => {
    const { repo, older, newer, store } = twoVersions();
    const vastDelta = Buffer.from("~~~~~~\n0;");
    store(older, compress(vastDelta));
    expect(() => read(repo, older.hash)).toThrow(`the limit is ${MAX_INFLATED_BYTES}`);
    const push = ({ intake }) => intake.receive("a".repeat(64), vastDelta, "b".repeat(64), false);
    expect(() => write(repo, {}, push)).toThrow(TooLarge);

    const packed = compress(NEW);
    packed.writeUInt32BE(MAX_INFLATED_BYTES + 1);
    store(newer, packed);
    expect(() => read(repo, newer.hash)).toThrow(`the limit is ${MAX_INFLATED_BYTES}`);
  });
});
