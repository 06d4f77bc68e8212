import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { RecordStore } from "../../src/modules/records/store.ts";
import { Repository } from "../../src/repo/repository.ts";
import { startApache } from "../support/apache.ts";
import { fossil } from "../support/fossil.ts";
import { checkIn } from "../support/history.ts";
import { makeProject } from "../support/host.ts";
import { EXAMPLE_MODULES } from "../support/modules.ts";
import { expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startServer } from "../support/server.ts";
import { basicAuthorization, newRepository, PASSWORD, testSite } from "../support/site.ts";
import { newStage } from "../support/stage.ts";

const MANUAL = readFileSync(join(import.meta.dirname, "../../docs/modules.md"), "utf8");

/** A host with the example modules, the one that the manual walks through, and one written as an ES module. */
function extendedStage() {
  const stage = newStage();
  makeProject(stage.path("srv/fossil/project.fossil"), "Project");
  const repo = Repository.open(stage.path("srv/fossil/project.fossil"));
  checkIn(repo, { files: { "prices.csv": 'Item;Price\r\n"Nuts; <salted>";2,50\r\n' } });
  repo.close();
  cpSync(EXAMPLE_MODULES, stage.path("srv/shale/modules"), { recursive: true });
  cpSync(join(EXAMPLE_MODULES, "../ext"), stage.path("srv/shale/ext"), { recursive: true });
  stage.write("srv/shale/modules/hello/index.js", /```js\n(.*?)```/s.exec(MANUAL)[1]);
  stage.write("srv/shale/modules/modern/package.json", '{ "type": "module" }');
  stage.write(
    "srv/shale/modules/modern/index.js",
    'export default (shale) => shale.macro("modern", () => "from an ES module");',
  );
  stage.install("extended.cgi");
  stage.handOver();
  return stage;
}

function runsTheExamples(host) {
  const headers = { authorization: basicAuthorization("bob") };
  const textOf = async (path) => (await fetch(host.url + path, { headers })).text();
  const post = (path, value) =>
    fetch(host.url + path, {
      method: "POST",
      body: JSON.stringify(value),
      headers: { ...headers, "content-type": "application/json" },
    });

  it("keeps a task list on records", async () => {
    const { id, version } = await (await post("/tasks.json", { values: { title: "Paint <shed>", votes: 0 } })).json();
    await post("/tasks.json", { id, version, values: { votes: 1 } });
    await post("/tasks.json", { id, version, values: { votes: 1 } });
    expect(await textOf("/tasks")).toContain('Paint &lt;shed&gt; <span class="badge">+2</span>');
    expect(await textOf("/module/tasks/tasks.css")).toContain("ul.tasks");
    expect((await post("/tasks.json", { values: {} })).status).toBe(400);
  });

  it("renders CSV", async () => {
    expect(await textOf("/doc/trunk/prices.csv")).toContain("<td>Nuts; &lt;salted&gt;</td><td>2,50</td>");
  });

  it("refuses one save and logs another, whose macros then run", async () => {
    const refused = await post("/wiki/page", { title: "Key", text: "-----BEGIN RSA PRIVATE KEY-----" });
    expect((await refused.json()).error).toContain('The module "change-log" refused this save');
    await post("/wiki/page", { title: "Plan", text: "{{shout hello}} {{modern}}\n\n{{tasks}}" });
    const log = readFileSync(host.stage.path("var/log/shale/changes.jsonl"), "utf8");
    expect(JSON.parse(log)).toMatchObject({ saved: "Plan", user: "bob", project: "Project" });
    expect(await textOf("/wiki?name=Plan")).toMatch(/<strong>HELLO<\/strong> from an ES module.*<li>Paint/s);
  });

  it("serves the manual's route and the example extension", async () => {
    expect(await textOf("/hello")).toContain("Hello, bob. This wiki has 2 pages.");
    expect(await textOf("/ext/whoami")).toMatch(/<title>.*User: bob/s);
  });
}

describeWith(["apache2"], "modules as CGI", () => {
  const host = {};
  beforeAll(async () => {
    host.stage = extendedStage();
    host.url = `${(await startApache(host.stage, host.stage.example("apache-cgi-bin.conf"))).url}/cgi-bin/extended.cgi`;
  });
  runsTheExamples(host);
});

describe("modules in a resident server", () => {
  const host = {};
  beforeAll(async () => {
    host.stage = extendedStage();
    Object.assign(host, await startServer([host.stage.path("srv/cgi-bin/extended.cgi")]));
  });
  afterAll(() => host.stop());
  runsTheExamples(host);
});

describeWith(["fossil"], "records in two clones", () => {
  it("converge after fossil sync as their rules say, and the push hook hears of it", async () => {
    const stage = extendedStage();
    const server = await startServer([stage.path("srv/cgi-bin/extended.cgi")]);
    try {
      const remote = server.url.replace("//", `//bob:${encodeURIComponent(PASSWORD)}@`);
      const sync = (path) => fossil(["sync", remote, "--once", "-R", path]);
      const clones = ["a", "b"].map((name) => {
        const path = join(scratchFolder(), `${name}.fossil`);
        fossil(["clone", server.url, path, "-A", "alice"]);
        fossil(["user", "password", "alice", PASSWORD, "-R", path]);
        const site = testSite(Repository.open(path), { modules: EXAMPLE_MODULES });
        return {
          path,
          site,
          post: async (value) => (await site.postJson("/tasks.json", value, { as: "alice" })).json(),
        };
      });
      const [a, b] = clones;
      const { id, version } = await a.post({ values: { title: "Shared", votes: 0, notes: "one\ntwo\nthree" } });
      sync(a.path);
      sync(b.path);

      await a.post({ id, version, values: { done: true, votes: 1, notes: "ONE\ntwo\nthree" } });
      await b.post({ id, version, values: { watchers: ["bob"], votes: 2, notes: "one\ntwo\nTHREE" } });
      await a.post({ values: { title: "Twice" } });
      await b.post({ values: { title: "Twice" } });
      for (const { path } of [a, b, a]) {
        sync(path);
      }

      const expected = [
        { title: "Shared", done: true, votes: 3, notes: "ONE\ntwo\nTHREE", watchers: ["bob"] },
        { title: "Twice" },
        { title: "Twice (2)" },
      ];
      for (const { path, site } of clones) {
        expect((await site.get("/tasks.json")).json().map(({ values }) => values)).toEqual(expected);
        expect(JSON.parse(fossil(["wiki", "export", `record/task/${id}`, "-R", path])).values).toEqual(expected[0]);
      }
      expectSound(stage.path("srv/fossil/project.fossil"));
      expect(readFileSync(stage.path("var/log/shale/changes.jsonl"), "utf8")).toMatch(/"user":"bob","pushed":\d/);
    } finally {
      await server.stop();
    }
  });

  it("are merged on reading when stock Fossil did the sync", () => {
    const fields = { n: { type: "number", merge: "sum" } };
    const open = (repo) => new RecordStore(repo, { sender: {}, user: "bob" }, "item", fields);
    const origin = newRepository();
    const { id, version } = open(origin).create({ n: 0 });
    const path = join(scratchFolder(), "clone.fossil");
    fossil(["clone", origin.path, path]);
    const clone = open(Repository.open(path));
    open(origin).update(id, version, { n: 1 });
    clone.update(id, version, { n: 2 });
    fossil(["pull", "-R", path]);

    const forked = clone.get(id);
    expect(forked.values).toEqual({ n: 3 });
    expect(clone.update(id, forked.version, { n: 4 }).values).toEqual({ n: 4 });
  });
});
