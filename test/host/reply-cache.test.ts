import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { answer } from "../../src/host/answer.ts";
import { MAX_REPLY_FILE_BYTES, readRecord, writeRecord } from "../../src/host/reply-file.ts";
import { logIn } from "../gateway/cases.ts";
import { addArtifact } from "../support/history.ts";
import { PATIENCE } from "../support/probe.ts";
import { propertyRuns } from "../support/property.ts";
import { scratchFolder } from "../support/scratch.ts";
import { runCgi, writeControlFile } from "../support/server.ts";
import { addUser, basicAuthorization, makeRequest, newRepository } from "../support/site.ts";

const HOME = "/wiki?name=Home";

afterEach(() => vi.useRealTimers());

function newSite(settings = {}) {
  const repo = newRepository();
  const save = (name, text) => addArtifact(repo, { kind: "wiki", name, mimetype: "text/x-markdown", text });
  save("Home", "See [[Later]].");
  async function ask(target, { body = "", ...fields } = {}) {
    const request = makeRequest(target, { body: Buffer.from(body), ...fields });
    const reply = await answer({ repository: repo.path, site: {}, ...settings }, request);
    return { ...reply, text: String(reply.body), isHit: "cache-status" in reply.headers };
  }
  async function kept(target, fields) {
    await expect.poll(async () => (await ask(target, fields)).isHit, PATIENCE).toBe(true);
    return ask(target, fields);
  }
  return { repo, save, ask, kept };
}

/** Long enough for a file that has just been written to count as settled. */
const settle = () => sleep(50);

describe("a kept reply is not served after", () => {
  it.each(["DELETE", "WAL"])("a page that it links to is made, in journal mode %s", async (mode) => {
    const { repo, save, ask, kept } = newSite();
    repo.sql.exec(`PRAGMA journal_mode = ${mode}`);
    save("Other", "So that the log is in use.");
    const before = await kept(HOME);
    save("Later", "Here.");
    await settle();
    expect((await ask(HOME)).text).not.toBe(before.text);
  });

  it("a setting or a capability changes", async () => {
    const { repo, ask, kept } = newSite();
    await kept(HOME);
    repo.config.set("project-name", "Renamed");
    expect((await ask(HOME)).text).toContain("Renamed");
    await kept(HOME);
    addUser(repo, "nobody", "");
    expect((await ask(HOME)).status).toBe(302);
  });

  it("a file of the skin's folder changes", async () => {
    const skin = scratchFolder();
    writeFileSync(join(skin, "header.txt"), "<p>First header</p>");
    const { ask, kept } = newSite({ site: { skin } });
    expect((await kept(HOME)).text).toContain("First header");
    writeFileSync(join(skin, "header.txt"), "<p>Other header</p>");
    await settle();
    expect((await ask(HOME)).text).toContain("Other header");
  });

  it("the control file changes", async () => {
    const settings = { site: {} };
    const { ask, kept } = newSite(settings);
    await kept(HOME);
    settings.site = { mainmenu: "Elsewhere /elsewhere * {}" };
    expect((await ask(HOME)).text).toContain("Elsewhere");
  });

  it("the visitor's session expires", async () => {
    const { ask, kept } = newSite();
    const headers = { cookie: (await logIn(ask, "bob")).cookies[0].split(";")[0] };
    expect((await kept(HOME, { headers })).text).toContain("bob");
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 400 * 86_400_000 });
    expect((await ask(HOME, { headers })).text).not.toContain("bob");
  });
});

describe("the reply cache", () => {
  it.each([
    { mount: "/other" },
    { host: "other.test" },
    { scheme: "https" },
    { remoteUser: "bob" },
    { remoteAddress: "127.0.0.1" },
    { isProxied: true },
    { headers: { cookie: "a=1" } },
    { headers: { "accept-encoding": "gzip" } },
    { headers: { authorization: basicAuthorization("bob") } },
  ])("does not answer a request that differs by %j", async (difference) => {
    const { ask, kept } = newSite({ site: { localauth: "setting" } });
    await kept(HOME);
    expect((await ask(HOME, difference)).isHit).toBe(false);
  });

  it.each([
    { validUntil: undefined },
    { status: 503 },
    { cookies: ["a=1"] },
    { headers: { "cache-control": "no-store" } },
    { headers: { vary: "Accept-Language" } },
  ])("does not keep a reply with %j", async (fields) => {
    const settings = { repository: newRepository().path, site: {} };
    const plain = { status: 200, headers: {}, body: "a", validUntil: Number.POSITIVE_INFINITY };
    const produce = vi.fn(async ({ request }) => (request.path === "/odd" ? { ...plain, ...fields } : plain));
    await settle();
    for (const path of ["/odd", "/odd", "/plain", "/plain"]) {
      await answer(settings, makeRequest(path), produce);
    }
    expect(produce.mock.calls.map(([job]) => job.request.path)).toEqual(["/odd", "/odd", "/plain"]);
  });

  it("gives each visitor a nonce of their own", async () => {
    const { repo, kept } = newSite();
    repo.config.set("footer", '<script nonce="$nonce"></script>');
    const replies = [await kept(HOME), await kept(HOME)];
    const nonces = replies.map(({ headers }) => /nonce-(\w+)/.exec(headers["content-security-policy"])[1]);
    expect(nonces[0]).not.toBe(nonces[1]);
    expect(replies[1].text).toContain(`nonce="${nonces[1]}"`);
  });

  it("makes no file with cache: off, and only in the folder with cache: DIR", async () => {
    const folder = join(scratchFolder(), "not/yet");
    const [off, away] = [newSite({ cache: false }), newSite({ cache: folder })];
    await away.kept(HOME);
    await off.ask(HOME);
    expect((await off.ask(HOME)).isHit).toBe(false);
    expect([off, away].flatMap(({ repo }) => readdirSync(dirname(repo.path)))).toEqual(["site.fossil", "site.fossil"]);
    expect(readdirSync(folder).map((name) => statSync(join(folder, name)).mode & 0o777)).toEqual([0o600, 0o600]);
  });

  it("serves cold starts from disk, and costs only time when its files are spoilt", async () => {
    const { repo } = newSite();
    const script = writeControlFile(`${repo.path}.cgi`, `repository: ${repo.path}`);
    await settle();
    const { text } = runCgi(script, HOME);
    expect(runCgi(script, HOME)).toMatchObject({ text, headers: { "cache-status": "Shale; hit" } });
    const spoilers = [
      (file) => writeFileSync(file, readFileSync(file, "latin1").replaceAll("Later", "Wrong"), "latin1"),
      (file) => writeFileSync(file, Buffer.alloc(300_000, 0xff)),
      (file) => rmSync(file) ?? mkdirSync(file),
    ];
    for (const spoil of spoilers) {
      spoil(`${repo.path}.shale-cache`);
      spoil(`${repo.path}.shale-cache-replies`);
      expect(runCgi(script, HOME)).toMatchObject({ text, log: "" });
    }
  });
});

describe("the file of replies", () => {
  const newFile = () => join(scratchFolder(), "replies");

  it("stays within its bound, and forgets all when the stamp changes", () => {
    const file = newFile();
    for (let number = 0; number < 40; number++) {
      writeRecord(file, "old", `key ${number}`, Buffer.alloc(2 ** 20, number));
      expect(statSync(file).size).toBeLessThanOrEqual(MAX_REPLY_FILE_BYTES);
    }
    expect(readRecord(file, "key 38")[0]).toBe(38);
    writeRecord(file, "new", "key", Buffer.from("value"));
    expect(readRecord(file, "key 38")).toBeUndefined();
  });

  it("gives the right value or none, whichever byte is damaged", () => {
    const file = newFile();
    writeRecord(file, "stamp", "key", Buffer.from("a value to keep"));
    const sound = readFileSync(file);
    const used = [...sound.keys()].filter((place) => sound[place] !== 0);
    const property = fc.property(fc.constantFrom(...used), fc.nat(255), (place, value) => {
      writeFileSync(file, Buffer.from(sound).fill(value, place, place + 1));
      expect(readRecord(file, "key")?.toString()).toBeOneOf(["a value to keep", undefined]);
    });
    fc.assert(property, propertyRuns());
  });
});
