import { describe, expect, it } from "vitest";
import { Visitor } from "../../src/auth/visitor.ts";
import { compress, decompress } from "../../src/format/compress.ts";
import { createDelta } from "../../src/format/delta.ts";
import { digest } from "../../src/format/hash.ts";
import { MAX_READER_SYNC_BYTES } from "../../src/format/limits.ts";
import { saveUser } from "../../src/repo/users.ts";
import { write } from "../../src/repo/write.ts";
import { answerSync } from "../../src/sync/answer.ts";
import { addArtifact, checkIn } from "../support/history.ts";
import { addUser, makeRequest, PASSWORD, testSite } from "../support/site.ts";
import { exchange, hashesIn, messageOf } from "../support/sync.ts";

const OLD = Buffer.from("A line of some length, for deltas to copy.\n".repeat(5));
const NEW = Buffer.concat([OLD, Buffer.from("One more.\n")]);
const hashOf = (bytes) => digest("sha3-256", bytes);
const whole = (bytes, hash = hashOf(bytes)) => [`file ${hash} ${bytes.length}`, bytes];

function delta(base, bytes, hash = hashOf(bytes)) {
  const payload = createDelta(base, bytes);
  return [`file ${hash} ${hashOf(base)} ${payload.length}`, payload];
}

function setUp() {
  const site = testSite();
  const { repo } = site;
  const codes = `0 ${repo.config.projectCode}`;
  const push = (parts, login = "bob") => exchange(site, [`push ${codes}`, ...parts], login);
  const pull = (parts = [], login = undefined) => exchange(site, [`pull ${codes}`, ...parts], login);
  const add = (bytes, visibility) => write(repo, {}, (writer) => writer.addFile(bytes, visibility));
  async function sendPacked(body) {
    return decompress((await site.send("", "application/x-fossil", body)).bytes).toString();
  }
  return { site, repo, codes, push, pull, add, sendPacked };
}

describe("cloning", () => {
  it("answers each version of the protocol in its own form", async () => {
    const { site, add } = setUp();
    const { hash } = add(OLD);
    const first = async (...parts) => (await exchange(site, parts)).lines.filter((line) => line.includes(hash));
    expect(await first("clone 3 1")).toEqual([`cfile ${hash} ${OLD.length} ${compress(OLD).length}`]);
    expect(await first("clone 2 1")).toEqual([`file ${hash} ${OLD.length}`]);
    expect(await first("clone")).toEqual([`igot ${hash}`]);
    expect(await first("clone", `gimme ${hash}`)).toEqual([`file ${hash} ${OLD.length}`]);
  });

  it("sends one artifact in each round, however low the limit", async () => {
    const { site, repo, add } = setUp();
    add(OLD);
    add(NEW);
    repo.config.set("max-download", "1");
    expect((await exchange(site, ["clone 3 1"])).lines).toContain("clone_seqno 2");
    expect((await exchange(site, ["clone 3 2"])).lines).toContain("clone_seqno 0");
  });

  it("ends a round at the byte that reaches the limit", async () => {
    const { site, repo, add } = setUp();
    add(OLD);
    const { hash } = add(NEW);
    const request = messageOf(repo, ["clone 3 1"]);
    const round = async () => (await site.send("", "application/x-fossil-debug", request)).bytes;
    const beforeSecond = (await round()).indexOf(`cfile ${hash}`);
    repo.config.set("max-download", String(beforeSecond));
    expect(String(await round())).toContain("clone_seqno 2");
    repo.config.set("max-download", String(beforeSecond + 1));
    expect(String(await round())).toContain("clone_seqno 0");
  });

  it("sends a base before its delta, though it was stored later", async () => {
    const { site, push } = setUp();
    const newest = Buffer.concat([NEW, Buffer.from("The last.\n")]);
    await push([...delta(NEW, OLD)]);
    await push([...delta(newest, NEW)]);
    await push([...whole(newest)]);
    const { lines } = await exchange(site, ["clone 3 1"]);
    const names = lines.filter((line) => line.startsWith("cfile")).map((line) => line.split(" ").slice(1, -2));
    expect(names).toEqual([[hashOf(newest)], [hashOf(NEW), hashOf(newest)], [hashOf(OLD), hashOf(NEW)]]);
  });

  it("tells a client from before SHA3 to upgrade", async () => {
    const { site, add } = setUp();
    add(OLD);
    expect((await site.send("", "application/x-fossil-debug", "clone 3 1\n")).text).toContain("Fossil\\s2.0");
  });
});

describe("a push", () => {
  it("stores nothing of a round that has a wrong hash", async () => {
    const { repo, push } = setUp();
    const { lines } = await push([...whole(OLD), ...whole(NEW, "a".repeat(64))]);
    expect(lines).toEqual([`error wrong hash on received artifact: ${"a".repeat(64)}`]);
    expect(hashesIn(repo.path)).toEqual([]);
    await push([...whole(OLD), ...whole(NEW)]);
    expect(hashesIn(repo.path)).toHaveLength(2);
  });

  it("asks for the base of a delta, and reads the delta once that has come", async () => {
    const { repo, push } = setUp();
    expect((await push(delta(NEW, OLD))).lines).toEqual([`gimme ${hashOf(NEW)}`]);
    expect((await push(whole(NEW))).lines).toEqual([]);
    expect(repo.blobs.read(hashOf(OLD))).toEqual(OLD);
  });

  it("asks again for a waiting delta that turns out not to make its hash", async () => {
    const { repo, push } = setUp();
    const claimed = "b".repeat(64);
    await push(delta(NEW, OLD, claimed));
    expect((await push(whole(NEW))).lines).toEqual([`gimme ${claimed}`]);
    expect(() => repo.blobs.read(claimed)).toThrow("has not reached");
  });

  it("asks again for deltas that rest on each other, until a round brings nothing else", async () => {
    const { repo, push } = setUp();
    const circle = [...delta(OLD, NEW), ...delta(NEW, OLD)];
    const { lines } = await push([...circle, ...whole(Buffer.from("Other"))]);
    expect(lines.sort()).toEqual([`gimme ${hashOf(NEW)}`, `gimme ${hashOf(OLD)}`].sort());
    expect((await push(circle)).lines).toEqual([expect.stringMatching(/^error .* rests on itself/)]);
    await push([...delta(NEW, OLD), ...whole(NEW)]);
    expect(repo.blobs.read(hashOf(OLD))).toEqual(OLD);
  });

  it("neither takes, asks for nor sends what is shunned", async () => {
    const { repo, push, pull, add } = setUp();
    add(OLD);
    repo.sql.run("INSERT INTO shun(uuid) VALUES (?), (?)", hashOf(OLD), hashOf(NEW));
    expect((await push([...whole(NEW), `igot ${hashOf(NEW)}`])).lines).toEqual([]);
    expect(repo.blobs.find(hashOf(NEW))).toBeUndefined();
    expect((await pull([`gimme ${hashOf(OLD)}`])).lines).toEqual([]);
  });

  it("goes on as a pull for someone who may only read", async () => {
    const { pull, codes, add } = setUp();
    const { hash } = add(OLD);
    expect((await pull([`push ${codes}`])).lines).toEqual([
      "message pull only - not authorized to push",
      `igot ${hash}`,
    ]);
  });

  it("reports what it brought, once that is stored", () => {
    const { repo, codes } = setUp();
    const body = messageOf(repo, [`push ${codes}`, ...whole(OLD)], "bob");
    const request = makeRequest("", { body, headers: { "content-type": "application/x-fossil-debug" } });
    const calls = [];
    const afterPush = (hashes, pusher) => calls.push([hashes, pusher.login, hashesIn(repo.path)]);
    answerSync(repo, request, Visitor.of(repo, undefined), { log() {}, afterPush });
    expect(calls).toEqual([[[hashOf(OLD)], "bob", [hashOf(OLD)]]]);
  });

  it("remakes the ticket tables from a new definition, running none of its other statements", async () => {
    const { site, repo } = setUp();
    addArtifact(repo, { kind: "ticket", id: "c".repeat(40), fields: [{ name: "colour", value: "red" }] });
    const definition = `CREATE TABLE ticket(tkt_id INTEGER PRIMARY KEY, tkt_uuid TEXT UNIQUE, -- ours; kept
      tkt_mtime DATE, colour TEXT); DELETE FROM user;`;
    const record = Buffer.from(`5 'ticket-table' value '${definition}'`);
    await exchange(site, [`config /config ${record.length}`, record, ""], "alice");
    expect(repo.sql.column("SELECT colour FROM ticket")).toEqual(["red"]);
    expect(repo.sql.value("SELECT count(*) FROM user")).toBeGreaterThan(0);
  });

  it("passes over a setting that is not on the list", async () => {
    const { site, repo } = setUp();
    const record = Buffer.from("9999999999 'project-code' value 'other'");
    await exchange(site, [`config /config ${record.length}`, record, ""], "alice");
    expect(repo.config.projectCode).toHaveLength(40);
  });
});

describe("hidden content", () => {
  it("is not sent, nor published, to or by someone who knows only its hash", async () => {
    const { repo, push, pull, add } = setUp();
    const { hash } = add(OLD, "private");
    expect((await push([`igot ${hash}`])).lines).toEqual([`gimme ${hash}`]);
    await push(delta(OLD, OLD));
    await push(delta(OLD, NEW));
    expect((await pull([`gimme ${hash}`, "pragma send-catalog"])).lines).toEqual([`igot ${hash} 1`]);
    expect(repo.blobs.find(hashOf(NEW))).toBeUndefined();
    await push(whole(OLD));
    expect((await pull()).lines).toEqual([`igot ${hash}`]);
  });

  it("is never the base of a delta that goes out", async () => {
    const { site, repo, add } = setUp();
    const [older, newer] = [add(OLD), add(NEW)];
    write(repo, {}, ({ store }) => store.supersede(older.rid, newer.rid));
    repo.sql.run("INSERT INTO private VALUES (?)", newer.rid);
    const { lines, text } = await exchange(site, ["clone 2 1"]);
    expect(lines[0]).toBe(`file ${older.hash} ${OLD.length}`);
    expect(text).not.toContain(newer.hash);
  });

  it("includes a held edit, even for someone who may sync private branches", async () => {
    const { repo, pull } = setUp();
    addUser(repo, "dave", "ox");
    const { hash } = addArtifact(repo, { kind: "wiki", name: "Spam", text: "Buy" }, "held");
    expect((await pull(["pragma send-private", `gimme ${hash}`], "dave")).text).not.toContain("Buy");
  });
});

describe("logging in", () => {
  it("refuses a message that was changed after it was signed, at either end", async () => {
    const { site, repo, codes } = setUp();
    const signed = messageOf(repo, [`push ${codes}`], "bob");
    for (const body of [`${signed}igot ${hashOf(OLD)}\n`, `igot ${hashOf(OLD)}\n${signed}`]) {
      expect((await site.send("", "application/x-fossil-debug", body)).text).toMatch(/^error login\\sfailed\n/);
    }
  });

  it("accepts the clear password of an old file", async () => {
    const { repo, push } = setUp();
    saveUser(repo, { login: "dave", secret: PASSWORD, capabilities: "i", info: "" });
    expect((await push([], "dave")).lines).toEqual([]);
  });

  it("does not bring the capabilities of anonymous, nor let a role sign", async () => {
    const { repo, push } = setUp();
    addUser(repo, "anonymous", "i");
    addUser(repo, "developer", "i");
    addUser(repo, "dave", "o");
    expect((await push([], "dave")).lines).toEqual(["error not authorized to write"]);
    expect((await push([], "developer")).lines).toEqual(["error login failed"]);
  });
});

describe("a bad message", () => {
  it.each([
    [["frobnicate"], "error bad command: frobnicate"],
    [["gimme nothing"], "error malformed gimme card"],
    [[`file ${hashOf(OLD)} -1`], "error malformed file card"],
    [[`file ${hashOf(OLD)} 999`, OLD], 'error The message is cut short, inside a "file" card.'],
    [["x".repeat(9000)], "error A card is longer than 8192 bytes."],
  ])("gets an error card: %#", async (parts, error) => {
    expect((await setUp().push(parts)).lines).toEqual([error]);
  });

  it("gets one if its compressed form is cut or claims a vast size", async () => {
    const { repo, codes, sendPacked } = setUp();
    const packed = compress(messageOf(repo, [`push ${codes}`, ...whole(OLD)], "bob"));
    expect(await sendPacked(packed.subarray(0, -10))).toMatch(/^error .*cut\\sshort/);
    packed.writeUInt32BE(2 ** 31);
    expect(await sendPacked(packed)).toMatch(/^error .*the\\slimit/);
  });

  it("may be very large only for someone who may push", async () => {
    const { repo, codes, sendPacked } = setUp();
    const parts = [`push ${codes}`, ...whole(Buffer.alloc(MAX_READER_SYNC_BYTES))];
    expect(await sendPacked(compress(messageOf(repo, parts)))).toMatch(/^error Without\\sthe\\sright/);
    expect(await sendPacked(compress(messageOf(repo, parts, "bob")))).not.toMatch(/^error/m);
  });
});

describe("a commit lock", () => {
  it("names its holder to others until it is released", async () => {
    const { repo, pull } = setUp();
    const { hash } = checkIn(repo);
    const refusals = async (login) =>
      (await pull([`pragma ci-lock ${hash} ${login}-client`], login)).lines.filter((line) => line.includes("ci-lock"));
    expect(await refusals("bob")).toEqual([]);
    expect(await refusals("carol")).toEqual([expect.stringMatching(/^pragma ci-lock-fail bob \d+$/)]);
    await pull(["pragma ci-unlock bob-client"], "bob");
    expect(await refusals("carol")).toEqual([]);
  });
});
