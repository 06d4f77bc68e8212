import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { limitRow, ratioRow } from "../report.ts";
import { bridgeScript, coldScript, fossilScript } from "../scripts.ts";

const pagesOf = (bench) => bench.sample.pages.slice(0, bench.isShort ? 20 : 100);
const commandsFor = (bench, script) => pagesOf(bench).map((page) => bench.cgiCommand(script, page));

export const measures = {
  cold(bench) {
    const empty = join(bench.folder(), "empty.js");
    writeFileSync(empty, "");
    const node = commandsFor(bench, [process.execPath, empty]);
    const fossil = commandsFor(bench, fossilScript(bench, `repository: ${bench.copy()}`));
    const shale = commandsFor(bench, coldScript(bench, `repository: ${bench.copy()}`));
    bench.check(fossil);
    const [first, nodeAtFirst] = bench.compare(shale, node);
    const cached = bench.check(shale);
    const [again, nodeAgain, stock] = bench.compare(shale, node, fossil);
    const common = { unit: "ms", peerName: "empty Node script" };
    return [
      ratioRow("Cold CGI, page in the cache", { ...common, shale: again, peer: nodeAgain, atMost: 1.25, cached }),
      ratioRow("Cold CGI, first view", { ...common, shale: first, peer: nodeAtFirst, atMost: 2.5, cached: 0 }),
      ratioRow("Cold CGI, page in the cache", { unit: "ms", shale: again, peer: stock, cached }),
    ];
  },

  bridge(bench) {
    if (bench.byCpu) {
      throw new Error("The bridge's work is done in another process, so it cannot be timed by CPU.");
    }
    const fossil = commandsFor(bench, fossilScript(bench, `repository: ${bench.copy()}`));
    bench.check(fossil);
    return [
      { title: "Plain CGI through the bridge", lines: [], faster: 2.5 },
      { title: "Plain CGI through the bridge, cache off", lines: ["cache: off"] },
    ].map(({ title, lines, faster }) => {
      const commands = commandsFor(bench, bridgeScript(bench, `repository: ${bench.copy()}`, ...lines));
      bench.check(commands);
      const cached = bench.check(commands);
      const [shale, peer] = bench.compare(commands, fossil);
      return ratioRow(title, { shale, peer, unit: "ms", cached, faster });
    });
  },

  "cold-memory"(bench) {
    const peaks = commandsFor(bench, coldScript(bench, `repository: ${bench.copy()}`)).map((command) => {
      const { stderr } = spawnSync(bench.programPath("time"), ["-f", "%M", ...command], { encoding: "utf8" });
      return Number(stderr.trim().split("\n").at(-1)) / 1024;
    });
    const title = "Peak memory, cold CGI, the largest of the first views";
    return limitRow(title, { shale: Math.max(...peaks), unit: "MB", atMost: 90, cached: 0 });
  },
};
