import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { unescapeArgument } from "../../src/format/cards.ts";
import { compress, decompress } from "../../src/format/compress.ts";
import { digest } from "../../src/format/hash.ts";
import { MAX_REQUEST_BYTES } from "../../src/format/limits.ts";
import { isShunned } from "../../src/repo/hash-policy.ts";
import { withRepository } from "../../src/repo/overview.ts";
import { findUser } from "../../src/repo/users.ts";
import { write } from "../../src/repo/write.ts";
import { fossil, tryFossil } from "../support/fossil.ts";
import { addArtifact, checkIn } from "../support/history.ts";
import { derivedRows, expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { addRandomHistory, seeded } from "../support/random-history.ts";
import { scratchFolder } from "../support/scratch.ts";
import { addUser, newRepository } from "../support/site.ts";
import {
  clone,
  emptyMirror,
  hashesIn,
  messageOf,
  runClient,
  shuffledHistory,
  transfer,
  withLogin,
} from "../support/sync.ts";
import { FOLDER_HOSTS } from "../support/sync-hosts.ts";

function editPage(path, name, change) {
  const text = fossil(["wiki", "export", name, "-R", path]);
  fossil(["wiki", "commit", name, "-R", path], { input: change(text) });
}

describeWith(["fossil", "apache2"], "stock Fossil as the client", () => {
  describe.each(Object.keys(FOLDER_HOSTS))("%s", (kind) => {
    const host = {};
    let count = 0;
    beforeAll(async () => {
      Object.assign(host, await FOLDER_HOSTS[kind]());
    });
    afterAll(() => host.stop());

    /** Makes a repository on the host. `url` is without a login, and `alice` with one. */
    function hosted(fill = () => {}, make = newRepository) {
      const name = `project${++count}`;
      const repo = make(join(host.folder, `${name}.fossil`));
      fill(repo);
      host.ready();
      return { repo, path: repo.path, url: `${host.url}/${name}`, alice: withLogin(`${host.url}/${name}`, "alice") };
    }

    it("clones in several rounds, and pulls what came later", () => {
      const { repo, path, url } = hosted((repo) => {
        addRandomHistory(repo, 1, 60);
        repo.config.set("max-download", "12000");
      });
      const copy = clone(url);
      expect(hashesIn(copy)).toEqual(hashesIn(path));

      checkIn(repo, { files: { "later.txt": "Later" } });
      transfer("pull", copy, url, "--no-http-compression");
      expect(hashesIn(copy)).toEqual(hashesIn(path));
      expect(fossil(["test-integrity", "-R", copy])).toContain(" 0 errors");
    });

    it("indexes a history that is pushed in shuffled order as a rebuild would", () => {
      const source = shuffledHistory(7, 120);
      const { path, alice } = hosted(undefined, (file) => emptyMirror(source.path, file));
      transfer("push", source.path, alice);
      expect(hashesIn(path)).toEqual(hashesIn(source.path));
      expect(derivedRows(path)).toEqual(derivedRows(source.path));
      expectSound(path);
    });

    it("ends a push in which the client can only send a file as a delta against itself, and says how to go on", () => {
      const source = newRepository();
      checkIn(source, { files: { old: "A line to copy.\n".repeat(20) }, date: "2020-01-02" });
      const moved = checkIn(source, { files: { new: { oldPath: "old" } }, date: "2020-01-01" });
      const { path, alice } = hosted(undefined, (file) => emptyMirror(source.path, file));
      expect(() => transfer("push", source.path, alice)).toThrow("fossil amend --date");
      fossil(["amend", moved.hash, "--date", "2020-01-03", "-R", source.path]);
      transfer("push", source.path, alice);
      expect(hashesIn(path)).toEqual(hashesIn(source.path));
      expectSound(path);
    });

    it("merges a page that a push forks, and sends the merge back in the same sync", () => {
      const page = { kind: "wiki", name: "Plan", text: "one\ntwo\nthree\n", date: Date.now() - 1000 };
      const { path, url, alice } = hosted((repo) => addArtifact(repo, page));
      const offline = clone(url);
      editPage(offline, "Plan", (text) => text.replace("one", "ONE"));
      editPage(path, "Plan", (text) => text.replace("three", "THREE"));
      transfer("sync", offline, alice);
      expect(fossil(["wiki", "export", "Plan", "-R", offline])).toBe("ONE\ntwo\nTHREE\n");
    });

    it("brings three clones and two mirrors to one text with every edit, and then makes nothing more", () => {
      const names = ["Plan", "Rota"];
      const first = hosted((repo) => {
        checkIn(repo);
        for (const name of names) {
          addArtifact(repo, { kind: "wiki", name, text: "one\n\ntwo\n\nthree\n", date: Date.now() - 1000 });
        }
      });
      const mirrors = [first, hosted(undefined, (file) => emptyMirror(first.path, file))];
      const clones = [1, 2, 3].map(() => clone(first.url));
      const { pick } = seeded(11);
      const words = Array.from({ length: 9 }, (_, index) => ({ word: `edit${index}`, name: pick(names) }));
      for (const [index, { word, name }] of words.entries()) {
        const line = pick(["one", "two", "three"]);
        editPage(clones[index % 3], name, (text) => text.replace(line, `${line} ${word}`));
        if (index >= 3) {
          transfer("sync", pick(clones), pick(mirrors).alice);
        }
      }
      const everywhere = [...clones, ...mirrors.map(({ path }) => path)];
      const syncAll = () => clones.flatMap((path) => mirrors.map(({ alice }) => transfer("sync", path, alice)));
      syncAll();
      syncAll();
      const settled = hashesIn(first.path);
      syncAll();
      expect(everywhere.map(hashesIn)).toEqual(everywhere.map(() => settled));
      for (const name of names) {
        const texts = new Set(everywhere.map((path) => fossil(["wiki", "export", name, "-R", path])));
        expect(texts.size).toBe(1);
        expect(words.filter((edit) => edit.name === name && ![...texts][0].includes(edit.word))).toEqual([]);
      }
      expectSound(first.path);
    });

    it("tells the client of a wrong password, a wrong project and a missing capability", () => {
      const { repo, path, url, alice } = hosted((repo) => {
        checkIn(repo);
        addUser(repo, "reader1", "o");
      });
      const copy = clone(url);
      fossil(["wiki", "create", "New", "-R", copy], { input: "Text" });
      const before = hashesIn(path);
      expect(() => transfer("push", copy, withLogin(url, "alice", "wrong"))).toThrow("login failed");
      expect(() => transfer("push", newRepository().path, alice)).toThrow("wrong project");
      expect(() => transfer("push", copy, withLogin(url, "reader1"))).toThrow("not authorized to write");
      expect(hashesIn(path)).toEqual(before);
      transfer("push", copy, alice);
      expect(hashesIn(path)).toEqual(hashesIn(copy));

      addUser(repo, "nobody", "");
      expect(() => clone(url)).toThrow("not authorized to clone");
      expect(hashesIn(clone(alice))).toEqual(hashesIn(path));
    });

    it("tells the client of a wrong hash, stores nothing of that round, and takes the retry", () => {
      const { path, url, alice } = hosted((repo) => checkIn(repo));
      const [copy, before] = [clone(url), hashesIn(path)];
      fossil(["wiki", "create", "New", "-R", copy], { input: "Text" });
      const [hash] = hashesIn(copy).filter((each) => !before.includes(each));
      const rename = (from, to) =>
        withRepository(copy, ({ sql }) => sql.run("UPDATE blob SET uuid = ? WHERE uuid = ?", to, from));
      rename(hash, "a".repeat(64));
      expect(() => transfer("push", copy, alice)).toThrow("wrong hash on received artifact");
      expect(hashesIn(path)).toEqual(before);
      rename("a".repeat(64), hash);
      transfer("push", copy, alice);
      expect(hashesIn(path)).toEqual(hashesIn(copy));
      expectSound(path);
    });

    it("answers a cut or oversized message with an error card, and takes the whole one afterwards", async () => {
      const { repo, path, url } = hosted();
      const content = Buffer.from("A file");
      const hash = digest("sha3-256", content);
      const parts = [`push 0 ${repo.config.projectCode}`, `file ${hash} ${content.length}`, content];
      const message = messageOf(repo, parts, "alice");
      async function send(body) {
        const reply = await fetch(url, { method: "POST", headers: { "content-type": "application/x-fossil" }, body });
        expect(reply.status).toBe(200);
        return unescapeArgument(String(decompress(Buffer.from(await reply.arrayBuffer()))));
      }
      expect(await send(compress(message).subarray(0, -8))).toMatch(/^error .*cut short/);
      expect(await send(compress(message.subarray(0, -2)))).toMatch(/^error .*cut short/);
      expect(await send(compress(message).fill(0x7f, 0, 1))).toMatch(/^error .*the limit is/);
      expect(hashesIn(path)).toEqual([]);
      await send(compress(message));
      expect(hashesIn(path)).toEqual([hash]);
    });

    it("tells the client of an artifact too large for a request, and goes on serving", () => {
      const { path, url, alice } = hosted((repo) => checkIn(repo));
      const [copy, before] = [clone(url), hashesIn(path)];
      const content = Buffer.alloc(MAX_REQUEST_BYTES);
      withRepository(copy, (local) => write(local, {}, (writer) => writer.addFile(content)));
      expect(() => transfer("push", copy, alice, "--no-http-compression")).toThrow(/server says: 413 .*Too Large/);
      expect(hashesIn(clone(url))).toEqual(before);
    });

    it("leaves shunned content out of a clone, refuses it in a push, and passes the list on", () => {
      const { repo, path, url, alice } = hosted((repo) => checkIn(repo, { files: { a: "Leaked" } }));
      const [early, hash] = [clone(url), digest("sha3-256", "Leaked")];
      repo.sql.run("INSERT INTO shun(uuid, mtime) VALUES (?, 1)", hash);
      const late = clone(url);
      expect(hashesIn(late)).not.toContain(hash);
      expect(withRepository(late, (local) => isShunned(local, hash))).toBe(true);
      fossil(["rebuild", "--quiet", path]);
      host.ready();
      transfer("push", early, alice, "--verily");
      expect(hashesIn(path)).not.toContain(hash);
    });

    it("moves private branches only for those who may have them and ask", () => {
      const { repo, path, url, alice } = hosted((repo) => {
        checkIn(repo, { files: { a: "public" } });
        addUser(repo, "alice", "sx");
      });
      const open = hashesIn(path);
      checkIn(repo, { files: { a: "secret" }, branch: "hush", private: true });
      expect(hashesIn(clone(alice))).toEqual(open);
      expect(() => clone(withLogin(url, "bob"), "--private")).toThrow("not authorized to sync private content");

      const copy = clone(alice, "--private");
      expect(hashesIn(copy)).toEqual(hashesIn(path));
      withRepository(copy, (local) => checkIn(local, { files: { a: "more secret" }, branch: "hush" }));
      transfer("sync", copy, alice, "--private");
      expect(hashesIn(path)).toEqual(hashesIn(copy));
      expect(hashesIn(clone(url))).toEqual(open);
      expectSound(path);
    });

    it("moves configuration both ways, with password hashes for administrators only and secrets for nobody", () => {
      const { repo, url, alice } = hosted((repo) => {
        checkIn(repo);
        repo.config.set("css", "p::after { content: 'é' }");
        repo.config.set("logo-image", Buffer.from([0, 255, 10]));
        repo.config.set("captcha-secret", "hush");
      });
      withRepository(clone(withLogin(url, "bob")), (local) => {
        expect(local.config.text("css")).toBe(repo.config.text("css"));
        expect(local.config.bytes("logo-image")).toEqual(Buffer.from([0, 255, 10]));
        expect(findUser(local, "carol")).toBeUndefined();
      });
      const copy = clone(alice);
      withRepository(copy, (local) => {
        expect(findUser(local, "carol")).toEqual(findUser(repo, "carol"));
        expect(local.config.text("captcha-secret")).toBeUndefined();
        local.config.set("footer", "It's new");
      });
      const pushSkin = (remote) => runClient(["configuration", "push", "skin", remote, "-R", copy]);
      expect(() => pushSkin(withLogin(url, "bob"))).toThrow("not authorized to push configuration");
      pushSkin(alice);
      expect(repo.config.text("footer")).toBe("It's new");
    });

    it("syncs unversioned files, and their deletion", () => {
      const { path, url, alice } = hosted((repo) => {
        checkIn(repo);
        addUser(repo, "alice", "sy");
      });
      const [mine, theirs] = [clone(url), clone(url)];
      const file = join(scratchFolder(), "file");
      writeFileSync(file, "Download me. ".repeat(100));
      for (const name of ["a.txt", "dir/b.txt"]) {
        fossil(["uv", "add", file, "--as", name, "--mtime", "2020-01-01", "-R", mine]);
      }
      transfer("sync", mine, alice, "-u");
      fossil(["uv", "rm", "a.txt", "-R", mine]);
      transfer("sync", mine, alice, "-u");
      transfer("sync", theirs, url, "-u");
      for (const copy of [path, theirs]) {
        expect(fossil(["uv", "ls", "-R", copy])).toBe("dir/b.txt\n");
        expect(fossil(["uv", "cat", "dir/b.txt", "-R", copy])).toBe(readFileSync(file, "utf8"));
      }
    });

    it("stops a commit on a check-in that someone else has locked", async () => {
      const { repo, url, alice } = hosted((repo) => checkIn(repo, { files: { a: "one" } }));
      const cwd = scratchFolder();
      fossil(["clone", "--save-http-password", "--no-open", alice, "own.fossil"], { cwd });
      fossil(["open", "own.fossil", "--force"], { cwd });
      writeFileSync(join(cwd, "a"), "one and two");
      async function asBob(pragma) {
        const body = messageOf(repo, [`pull 0 ${repo.config.projectCode}`, `pragma ${pragma}`], "bob");
        await fetch(url, { method: "POST", headers: { "content-type": "application/x-fossil-debug" }, body });
      }
      const commit = () => tryFossil(["commit", "-m", "Second"], { cwd, input: "" });
      repo.config.set("lock-timeout", "3600");
      await asBob(`ci-lock ${repo.sql.value("SELECT uuid FROM leaf JOIN blob USING (rid)")} bobs-checkout`);
      expect(commit()).toEqual({ failed: true, output: expect.stringContaining("locked by bob") });
      await asBob("ci-unlock bobs-checkout");
      expect(commit()).toMatchObject({ failed: false });
    });

    it("takes a commit by autosync, and makes clusters through which a puller finds everything", () => {
      const { repo, path, url, alice } = hosted((repo) => checkIn(repo, { files: { "a.txt": "one\n".repeat(50) } }));
      const [early, work] = [clone(url), scratchFolder()];
      fossil(["clone", "--save-http-password", "--no-open", alice, "own.fossil"], { cwd: work });
      fossil(["open", "own.fossil", "--force"], { cwd: work });
      checkIn(repo, { files: Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`f${n}`, `${n}`])) });
      fossil(["update"], { cwd: work });
      writeFileSync(join(work, "a.txt"), `${"one\n".repeat(50)}two\n`);
      fossil(["commit", "-m", "Second line"], { cwd: work });
      expect(fossil(["cat", "a.txt", "-r", "trunk", "-R", path])).toContain("two");
      expect(repo.sql.value("SELECT count(*) FROM unclustered")).toBeLessThan(10);
      transfer("pull", early, url);
      expect(hashesIn(early)).toEqual(hashesIn(path));
      expectSound(path);
    });
  });
});
