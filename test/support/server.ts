// The built executable, run as a host would run it. Free of vitest, so that the benchmark can use it too.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";

const SHALE = join(import.meta.dirname, "../../dist/shale");

/**
 * Starts `shale server ARGS` on a free loopback port, or `shale ui` if the first word is "ui". Gives `url` (without a
 * trailing slash), `port`, `process`, `log()` for its standard error so far, and `stop()`, which the caller must await.
 */
export async function startServer(args, options = {}) {
  const place = args.includes("--socket") || args.includes("--port") ? [] : ["--port", "0"];
  const words =
    args[0] === "ui" ? [...args, ...(options.opensBrowser ? [] : ["--nobrowser"])] : ["server", ...args, "--localhost"];
  const env = { PATH: process.env.PATH, ...options.env };
  const child = spawn(SHALE, [...words, ...place], { stdio: ["ignore", "pipe", "pipe"], ...options, env });
  const exited = once(child, "exit");
  const kill = () => child.kill();
  process.once("exit", kill);
  exited.then(() => process.off("exit", kill));
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  const banner = await new Promise((resolve, reject) => {
    createInterface(child.stdout).on("line", (line) => line.startsWith("Listening") && resolve(line));
    child.on("close", () => reject(new Error(`The server did not start: ${log}`)));
  });
  const port = Number(/:(\d+)(\/|$)/.exec(banner)?.[1]);

  async function stop() {
    kill();
    return (await exited)[0];
  }
  return { url: `http://127.0.0.1:${port}`, port, banner, process: child, log: () => log, stop };
}

/** The ids of a server's worker processes. */
export function workersOf({ process: { pid } }) {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean).map(Number);
}

/** A figure in MB from a process's status, such as VmRSS, or VmHWM for its peak. */
export function memoryOf(pid, figure) {
  return Number(new RegExp(`${figure}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024;
}

/** Writes an executable control file: the `#!` line, and then these lines. */
export function writeControlFile(path, ...lines) {
  writeFileSync(path, `#!${SHALE}\n${lines.join("\n")}\n`, { mode: 0o755 });
  return path;
}

/** The variables that Apache would set for a request to a script at /code. The target is encoded. */
export function cgiVariables(target, { method = "GET", headers = {}, body, env } = {}) {
  const [path, ...query] = target.split("?");
  const nameOf = (header) => (header === "content-type" ? "" : "HTTP_") + header.toUpperCase().replaceAll("-", "_");
  return {
    GATEWAY_INTERFACE: "CGI/1.1",
    REQUEST_METHOD: method,
    SCRIPT_NAME: "/code",
    PATH_INFO: decodeURIComponent(path),
    QUERY_STRING: query.join("?"),
    REQUEST_URI: `/code${target}`,
    HTTP_HOST: "site.test",
    REMOTE_ADDR: "192.0.2.1",
    ...(body === undefined ? {} : { CONTENT_LENGTH: String(Buffer.byteLength(body)) }),
    ...Object.fromEntries(Object.entries(headers).map(([name, value]) => [nameOf(name), value])),
    ...env,
  };
}

/** A CGI reply's `status`, `headers` (by lower-case name), `cookies`, `bytes` and `text`. */
export function parseCgiReply(output) {
  const end = output.indexOf("\r\n\r\n");
  if (end < 0) {
    throw new Error(`Not a CGI reply: ${output}`);
  }
  const lines = output.toString("latin1", 0, end).split("\r\n");
  const fields = lines.map((line) => /^(.*?): ?(.*)$/.exec(line)).map(([, name, value]) => [name.toLowerCase(), value]);
  const { status = "200", ...headers } = Object.fromEntries(fields);
  const cookies = fields.filter(([name]) => name === "set-cookie").map(([, value]) => value);
  const bytes = output.subarray(end + 4);
  return { status: Number.parseInt(status, 10), headers, cookies, bytes, text: bytes.toString() };
}

/**
 * One CGI request through the executable. Options: `method`, `headers`, `body`, `env` (undefined unsets a variable),
 * `words` to add to the command line, and `uid` and `gid`. The reply also has `log`, the standard error.
 */
export function runCgi(controlFile, target, options = {}) {
  const { body: input, words = [], uid, gid } = options;
  const env = cgiVariables(target, options);
  const { stdout, stderr } = spawnSync(SHALE, [controlFile, ...words], { env, input, uid, gid, maxBuffer: 2 ** 28 });
  return { ...parseCgiReply(stdout.length > 0 ? stdout : stderr), log: stderr.toString() };
}
