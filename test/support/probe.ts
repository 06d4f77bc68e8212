import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { scratchFolder } from "./scratch.ts";
import { writeControlFile } from "./server.ts";
import { newRepository } from "./site.ts";

/** For `expect.poll`, on a machine that may be busy. */
export const PATIENCE = { timeout: 60_000, interval: 25 };

const MODULE = `
const { existsSync, writeFileSync } = require("node:fs");
const pause = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
const spin = () => { for (;;) pause(); };
const handlers = {
  pid: () => ({ json: process.pid }),
  environment: () => ({ json: process.env }),
  spin,
  hang: () => new Promise(() => setInterval(pause, 1000)),
  later: () => new Promise((resolve) => setTimeout(resolve, 1)).then(spin),
  crash: () => process.kill(process.pid, "SIGKILL"),
  block: ({ params }) => {
    writeFileSync(params.get("gate") + ".reached", "");
    while (!existsSync(params.get("gate"))) pause();
    return { json: "passed" };
  },
};
module.exports = (shale) => {
  for (const [name, get] of Object.entries(handlers)) shale.route({ path: "/probe/" + name, needs: "*", get });
};`;

/** A control file whose module has a page under /probe for each way that a request can go wrong. */
export function probeSite(...lines) {
  const folder = scratchFolder();
  mkdirSync(join(folder, "modules/probe"), { recursive: true });
  writeFileSync(join(folder, "modules/probe/index.js"), MODULE);
  newRepository(join(folder, "site.fossil")).close();
  return writeControlFile(join(folder, "site.cgi"), "repository: site.fossil", "modules: modules", ...lines);
}

/** A page that blocks its worker until `open` is called. */
export function newGate() {
  const gate = join(scratchFolder(), "gate");
  return {
    target: `/probe/block?gate=${gate}`,
    reached: () => expect.poll(() => existsSync(`${gate}.reached`), PATIENCE).toBe(true),
    open: () => writeFileSync(gate, ""),
  };
}
