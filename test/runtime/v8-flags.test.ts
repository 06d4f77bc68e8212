import { execFileSync } from "node:child_process";
import { Script } from "node:vm";
import { expect, it } from "vitest";
import { withoutOptimising } from "../../src/runtime/v8-flags.ts";

it("compiled code is still accepted after WebAssembly has been compiled", () => {
  const source = "globalThis.neverRun = 1";
  const program = `process.stdout.write(new vm.Script("${source}").createCachedData())`;
  const cachedData = execFileSync(process.execPath, [...process.execArgv, "-e", program]);
  // V8 does not look at the data for a script that it has just compiled, so each has a name of its own.
  const isAccepted = (filename) => !new Script(source, { filename, cachedData }).cachedDataRejected;
  expect([withoutOptimising(() => isAccepted("during")), isAccepted("after")]).toEqual([false, true]);
});
