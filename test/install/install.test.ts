// Slow, since installing from git compiles SQLite: `npm run test:install`. The git URL is of the last commit.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, it } from "vitest";
import { scratchFolder } from "../support/scratch.ts";
import { cgiVariables, parseCgiReply } from "../support/server.ts";

const ROOT = join(import.meta.dirname, "../..");
const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

const run = (program, args, options) => execFileSync(program, args, { encoding: "utf8", stdio: "pipe", ...options });

function packed() {
  const folder = scratchFolder();
  run("npm", ["pack", "--pack-destination", folder], { cwd: ROOT });
  return join(folder, `shale-cgi-${version}.tgz`);
}

it.each([
  ["the packed tarball", packed],
  ["a git URL", () => `git+file://${ROOT}`],
])("npm install of %s gives a shale that works as an interpreter and as ui", async (_, source) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "package.json"), "{}");
  run("npm", ["install", source()], { cwd });
  const shale = join(cwd, "node_modules/.bin/shale");
  expect(run(shale, ["--version"])).toBe(`shale ${version}\n`);
  expect(readFileSync(join(cwd, "node_modules/shale-cgi/src/modules/api.d.ts"), "utf8")).toContain(
    "export type Module",
  );

  run(shale, ["init", "a.fossil", "-A", "alice", "--project-name", "Installed"], { cwd });
  writeFileSync(join(cwd, "a.cgi"), `#!${shale}\nrepository: a.fossil\n`, { mode: 0o755 });
  const reply = parseCgiReply(execFileSync(join(cwd, "a.cgi"), { env: cgiVariables("/timeline") }));
  expect(reply).toMatchObject({ status: 200, text: expect.stringContaining("Installed") });

  const ui = spawn(shale, ["ui", "a.fossil", "--nobrowser", "--port", "0"], { cwd });
  try {
    const [banner] = await once(createInterface(ui.stdout), "line");
    expect(await (await fetch(new URL("/my", /http:\S+/.exec(banner)[0]))).text()).toContain("<strong>alice</strong>");
  } finally {
    ui.kill();
  }
});
