// The file has mode 0444 and its folder 0555, and the server is not root.
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { Repository } from "../../src/repo/repository.ts";
import { startApache } from "../support/apache.ts";
import { fossil } from "../support/fossil.ts";
import { addArtifact } from "../support/history.ts";
import { freePort } from "../support/ports.ts";
import { describeWith } from "../support/programs.ts";
import { newStage, startDaemon } from "../support/stage.ts";
import { clone, hashesIn, transfer, withLogin } from "../support/sync.ts";
import { expectTextHandedBack, newWiki, PAGE } from "./wiki.ts";

const stage = newStage();
const script = stage.script("all.cgi", "directory: /srv/fossil/", "errorlog: /var/log/shale/error.log");

const HOSTS = {
  async Apache() {
    const { url, stop } = await startApache(stage, stage.example("apache-cgi-bin.conf"));
    return { url: `${url}/cgi-bin/all.cgi`, stop };
  },
  async resident() {
    const port = await freePort();
    const words = ["server", script, "--localhost", "--port", String(port), "--workers", "1"];
    stage.handOver();
    return { url: `http://127.0.0.1:${port}`, ...(await startDaemon(stage.path("usr/local/bin/shale"), words, port)) };
  },
};

describeWith(["fossil", "apache2"], "a read-only host", () => {
  let count = 0;

  describe.each(Object.keys(HOSTS))("%s", (kind) => {
    const host = {};
    beforeAll(async () => {
      Object.assign(host, await HOSTS[kind]());
    });
    afterAll(() => host.stop());

    /** Makes a wiki in a folder of its own, and takes the permissions away once `prepare` has had its path. */
    function frozen(prepare = () => {}) {
      const name = `folder${++count}`;
      stage.write(`srv/fossil/${name}/README`, "");
      const folder = stage.path(`srv/fossil/${name}`);
      const wiki = newWiki(join(folder, "site.fossil"));
      prepare(wiki.path);
      stage.handOver();
      for (const file of readdirSync(folder)) {
        chmodSync(join(folder, file), 0o444);
      }
      chmodSync(folder, 0o555);
      onTestFinished(() => chmodSync(folder, 0o755));
      return { ...wiki, folder, url: `${host.url}/${name}/site` };
    }

    it("serves pages, searches, clones and pulls, refuses every write as read-only, and changes nothing", async () => {
      const { path, folder, url, editors } = frozen();
      const state = () => [readdirSync(folder), readFileSync(path).toString("base64")];
      const before = state();
      expect(await (await fetch(`${url}/doc/trunk/guide.md`)).text()).toContain("About zebras.");
      expect(await (await fetch(`${url}/search?s=zebras`)).text()).toContain("guide.md");
      const alice = withLogin(url, "alice");
      const copy = clone(alice);
      transfer("sync", copy, alice);
      expect(hashesIn(copy)).toEqual(hashesIn(path));

      await expectTextHandedBack(url, "read-only");
      expect(await editors.edit(url, PAGE)).toEqual({ status: 503, body: expect.stringContaining("read-only") });
      fossil(["wiki", "create", "Offline", "-R", copy], { input: "Text" });
      expect(() => transfer("push", copy, alice)).toThrow("read-only");
      expect(state()).toEqual(before);
    });

    it("names the folder's permissions if the file is in WAL mode and nothing has it open", async () => {
      const { folder, url } = frozen((path) => fossil(["rebuild", "--wal", "--quiet", path]));
      const reply = await fetch(`${url}/wiki?name=${PAGE}`);
      const page = await reply.text();
      expect([reply.status, page.includes(folder)]).toEqual([503, false]);
      expect(page).toContain("permission to write to its folder");
      expect(readFileSync(stage.path("var/log/shale/error.log"), "utf8")).toContain(`${folder} has mode 555`);
    });

    it("serves what a live write-ahead log holds, as it grows, and hands a save back", async () => {
      const writing = {};
      const { url } = frozen((path) => {
        fossil(["rebuild", "--wal", "--quiet", path]);
        writing.repo = Repository.open(path);
        onTestFinished(() => writing.repo.close());
      });
      for (const [index, text] of ["Only in the log.", "Later in the log."].entries()) {
        addArtifact(writing.repo, { kind: "wiki", name: "Fresh", text, date: Date.now() + index });
        expect(await (await fetch(`${url}/wiki?name=Fresh`)).text()).toContain(text);
      }
      await expectTextHandedBack(url, "read-only");
    });
  });
});
