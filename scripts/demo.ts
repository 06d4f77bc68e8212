// `npm start`: opens a demo repository that holds the manual and a few wiki pages. Edits to it are kept between runs.
import { execFileSync, spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { projectRoot } from "../src/runtime/embedded.ts";

const SHALE = join(projectRoot(), "dist/shale");
const FOLDER = process.env.SHALE_DEMO ?? join(projectRoot(), "demo");
const REPOSITORY = join(FOLDER, "demo.fossil");

/** The manual, and the files that it links to. */
const PUBLISHED = ["README.md", "LICENSE", "docs", "cgi-examples", "src/modules/api.d.ts"];

function shale(...args: string[]): void {
  execFileSync(SHALE, args, { stdio: ["ignore", "ignore", "inherit"] });
}

function publishManual(): void {
  const copy = join(FOLDER, "manual");
  for (const name of PUBLISHED) {
    cpSync(join(projectRoot(), name), join(copy, name), { recursive: true });
  }
  shale("publish", copy, "-R", REPOSITORY, "--delete", "--comment", "Publish the manual");
  rmSync(copy, { recursive: true });
}

if (!existsSync(REPOSITORY)) {
  mkdirSync(FOLDER, { recursive: true });
  shale("init", REPOSITORY, "--admin-user", "demo", "--project-name", "Shale");
  shale("wiki", "import", join(projectRoot(), "scripts/demo-pages"), "-R", REPOSITORY);
}
publishManual();

const ui = spawn(SHALE, ["ui", REPOSITORY, ...process.argv.slice(2)], { stdio: "inherit" });
ui.on("exit", (status) => process.exit(status ?? 0));
for (const signal of ["SIGINT", "SIGTERM"] as const) {
  process.on(signal, () => ui.kill(signal));
}
