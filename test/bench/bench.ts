import { execFile, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { freePort } from "../support/ports.ts";
import { cgiVariables, parseCgiReply, startServer } from "../support/server.ts";
import { median } from "./report.ts";
import { prepareSample } from "./sample.ts";

/** Both programs are asked as a browser would ask. */
export const BROWSER_HEADERS = { "user-agent": "Mozilla/5.0 (X11; Linux) Firefox/128.0", "accept-encoding": "gzip" };

/** What a measure works with. Its files are removed when the process ends, and its servers when the measure does. */
export class Bench {
  #root = mkdtempSync(join(tmpdir(), "shale-bench-"));
  #servers = [];
  #given;
  #sample;

  constructor(given, { isShort = false, byCpu = false }) {
    this.#given = given;
    this.isShort = isShort;
    this.byCpu = byCpu;
    process.once("exit", () => rmSync(this.#root, { recursive: true, force: true }));
    process.once("SIGINT", () => process.exit(1));
  }

  /** The repository's `path`, its `pages` (paths of wiki pages and documents), and the `dates` of its events. */
  get sample() {
    this.#sample ??= prepareSample(join(this.folder(), "sample.fossil"), this.#given);
    return this.#sample;
  }

  folder() {
    return mkdtempSync(`${this.#root}/`);
  }

  /** A copy of the repository in a folder of its own, and so with an empty cache. */
  copy(source = this.sample.path) {
    const path = join(this.folder(), "site.fossil");
    copyFileSync(source, path);
    chmodSync(path, 0o644);
    return path;
  }

  /** For commands that run without a PATH. */
  programPath(name) {
    return execFileSync("which", [name], { encoding: "utf8" }).trim();
  }

  fossil(args, options = {}) {
    return execFileSync("fossil", args, { encoding: "utf8", stdio: "pipe", env: this.fossilEnvironment, ...options });
  }

  get fossilEnvironment() {
    return { PATH: process.env.PATH, FOSSIL_HOME: this.#root, USER: "bench" };
  }

  /** `shale server ARGS`, as `startServer` gives it. */
  async startShale(args) {
    const server = await startServer(args);
    this.#servers.push(server);
    return server;
  }

  /** `fossil server ARGS`. Gives its `url`. */
  async startFossil(args) {
    const words = ["server", ...args, "--localhost", "--nojail", "--port", String(await freePort())];
    const child = spawn("fossil", words, { env: this.fossilEnvironment, stdio: ["ignore", "pipe", "ignore"] });
    const exited = once(child, "exit");
    this.#servers.push({ stop: () => child.kill() && exited });
    const [banner] = await Promise.race([once(createInterface(child.stdout), "line"), exited]);
    return { url: `http://127.0.0.1:${/\d+$/.exec(banner)}` };
  }

  async stopServers() {
    await Promise.all(this.#servers.splice(0).map((server) => server.stop()));
  }

  /** Asks for each path once. All must be 200. */
  async visit(url, paths) {
    for (const path of paths) {
      const response = await fetch(url + path, { headers: BROWSER_HEADERS });
      await response.arrayBuffer();
      if (response.status !== 200) {
        throw new Error(`Status ${response.status} from ${path}`);
      }
    }
  }

  /** Cycles over the paths with wrk, after a warm-up. Gives `perSecond` and the share `cached`. All must be 200. */
  async load(url, paths, { connections = 8, seconds = this.isShort ? 2 : 10, warmUp = Math.ceil(seconds / 3) } = {}) {
    const list = join(this.folder(), "paths");
    const headers = Object.entries(BROWSER_HEADERS).flatMap(([name, value]) => ["-H", `${name}: ${value}`]);
    const script = join(import.meta.dirname, "cycle.lua");
    async function wrk(duration, order) {
      writeFileSync(list, order.join("\n"));
      const words = ["-t1", `-c${connections}`, `-d${duration}`, "--timeout", "60", ...headers, "-s", script];
      const { stdout } = await promisify(execFile)("wrk", [...words, url, "--", list]);
      return JSON.parse(stdout.trim().split("\n").at(-1));
    }
    // The run goes on where the warm-up stopped, so that a long enough list has no path asked for twice.
    const start = warmUp > 0 ? ((await wrk(warmUp, paths)).requests + connections + 1) % paths.length : 0;
    const run = await wrk(seconds, [...paths.slice(start), ...paths.slice(0, start)]);
    if (run.failed > 0 || run.requests === 0) {
      throw new Error(`${run.failed} of ${run.requests} replies from ${url} were not 200.`);
    }
    return { perSecond: run.requests / run.seconds, cached: run.cached / run.requests };
  }

  /** Runs each command, a list of words, once with hyperfine, and gives their times in milliseconds. */
  time(commands) {
    const output = join(this.folder(), "times.json");
    const lines = commands.map((words) => words.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(" "));
    const options = ["--shell=none", "--runs=1", "--output=pipe", "--style=none", `--export-json=${output}`];
    execFileSync("hyperfine", [...options, ...lines], { stdio: "pipe" });
    const { results } = JSON.parse(readFileSync(output, "utf8"));
    return results.map(({ mean, user, system }) => 1000 * (this.byCpu ? user + system : mean));
  }

  /** Times lists of commands of one length by turns, so that all meet the same noise. Gives each list's median. */
  compare(...lists) {
    const times = this.time(lists[0].flatMap((_, turn) => lists.map((list) => list[turn])));
    return lists.map((_, index) => median(times.filter((_time, at) => at % lists.length === index)));
  }

  /** The command by which a web server would run a script: with CGI's variables and no others. */
  cgiCommand(script, target) {
    const variables = Object.entries(cgiVariables(target, { headers: BROWSER_HEADERS }));
    return ["env", "-i", ...variables.map(([name, value]) => `${name}=${value}`), ...[script].flat()];
  }

  /** Runs CGI commands, which must answer 200, and gives the share that came from the reply cache. */
  check(commands) {
    const replies = commands.map(([program, ...words]) => {
      const reply = parseCgiReply(spawnSync(program, words, { maxBuffer: 2 ** 28 }).stdout);
      if (reply.status !== 200) {
        throw new Error(`Status ${reply.status} from ${words.join(" ")}`);
      }
      return reply;
    });
    return replies.filter(({ headers }) => "cache-status" in headers).length / replies.length;
  }
}
