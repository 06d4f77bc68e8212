import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createRepository } from "../../../src/repo/create.ts";
import { addArtifact } from "../../support/history.ts";
import { memoryOf, workersOf } from "../../support/server.ts";
import { limitRow, median, ratioRow } from "../report.ts";
import { markdownPage } from "../sample.ts";
import { coldScript, fossilScript } from "../scripts.ts";

const NAMES = Array.from({ length: 1000 }, (_, number) => `project-${number}`);

function makeDirectory(bench) {
  const repo = createRepository(join(bench.folder(), "model.fossil"), { admin: "alice", projectName: "A project" });
  addArtifact(repo, { kind: "wiki", name: "Home", mimetype: "text/x-markdown", text: markdownPage(0) });
  repo.close();
  const directory = bench.folder();
  for (const name of NAMES) {
    copyFileSync(repo.path, join(directory, `${name}.fossil`));
  }
  return directory;
}

export const measures = {
  async repolist(bench) {
    const directory = makeDirectory(bench);
    const lines = [`directory: ${directory}`, "repolist"];
    const times = (script) => Array(bench.isShort ? 5 : 20).fill(bench.cgiCommand(script, "/"));
    const [shale, fossil] = [coldScript(bench, ...lines), fossilScript(bench, ...lines)].map(times);
    await sleep(100);
    const [first] = bench.time(shale.slice(0, 1));
    const cached = bench.check(shale.slice(0, 1));
    bench.check(fossil.slice(0, 1));
    const [cold, peer] = bench.compare(shale, fossil);

    const one = { connections: 1 };
    const warm = await bench.load((await bench.startShale([directory, "--repolist"])).url, ["/"], one);
    const stock = await bench.load((await bench.startFossil([directory, "--repolist"])).url, ["/"], one);
    const title = "Repolist of 1,000 repositories";
    return [
      ratioRow(`${title}, cold CGI`, { shale: cold, peer, unit: "ms", atMost: 1, cached }),
      ratioRow(`${title}, cold CGI, the very first time`, { shale: first, peer, unit: "ms", cached: 0 }),
      ratioRow(`${title}, warm`, {
        shale: 1000 / warm.perSecond,
        peer: 1000 / stock.perSecond,
        unit: "ms",
        faster: 10,
        cached: warm.cached,
      }),
    ];
  },

  /** No URL comes twice, so the worker makes every reply, and the caches fill up and turn over. */
  async "worker-memory"(bench) {
    const server = await bench.startShale([makeDirectory(bench), "--workers", "1"]);
    const seconds = bench.isShort ? 20 : 300;
    const samples = [];
    const pids = () => [workersOf(server)[0], server.process.pid];
    for (let round = 0, end = Date.now() + seconds * 1000; Date.now() < end || round < 4; round++) {
      await bench.visit(
        server.url,
        NAMES.map((name) => `/${name}/wiki?name=Home&round=${round}`),
      );
      samples.push(pids().map((pid) => memoryOf(pid, "VmRSS")));
    }
    const quarter = Math.floor(samples.length / 4);
    return ["worker", "server"].flatMap((name, index) => {
      const typical = (part) => median(part.map((sample) => sample[index]));
      const peak = memoryOf(pids()[index], "VmHWM");
      return [
        limitRow(`Peak memory, ${name}, visiting 1,000 repositories`, {
          shale: peak,
          unit: "MB",
          atMost: 200,
          cached: 0,
        }),
        ratioRow(`Memory of the ${name} in the last quarter of ${seconds} s`, {
          shale: typical(samples.slice(-quarter)),
          peer: typical(samples.slice(quarter, 2 * quarter)),
          peerName: "second quarter",
          unit: "MB",
          atMost: 1.1,
        }),
      ];
    });
  },
};
