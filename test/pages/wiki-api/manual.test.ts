import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { describeWith } from "../../support/programs.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { startServer } from "../../support/server.ts";
import { newRepository, PASSWORD } from "../../support/site.ts";

describeWith(["curl", "jq"], "the examples in the manual's page on the API", () => {
  it("print what their comments say", async () => {
    const manual = readFileSync(join(import.meta.dirname, "../../../docs/api.md"), "utf8");
    const script = [...manual.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block).join("");
    const server = await startServer([newRepository().path, "--workers", "1"]);
    try {
      const env = { PATH: process.env.PATH, SITE: server.url, LOGIN: `bob:${PASSWORD}` };
      const printed = execFileSync("sh", ["-ec", script], { env, cwd: scratchFolder(), encoding: "utf8" });
      expect(printed.trim().split("\n")).toEqual(script.match(/(?<=^# ).*/gm));
    } finally {
      await server.stop();
    }
  });
});
