import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll } from "vitest";
import { findProgram, SHALE } from "./programs.ts";
import { scratchFolder } from "./scratch.ts";

const EXAMPLES = join(import.meta.dirname, "../../cgi-examples");
const SYSTEM_PATH = /(?<![\w./])(\/usr\/local\/bin\/shale|\/srv\/|\/run\/|\/var\/(?:log|cache|lib)\/)/g;

/** Web servers refuse to run scripts as root, so under root they run as this user. */
export const WEB_USER = process.getuid() === 0 ? "www-data" : undefined;

const children = [];

afterAll(() => Promise.all(children.map(stop)));

/**
 * A scratch folder that stands for a host's root, with the executable copied alone to its usr/local/bin. The files of
 * cgi-examples/ are installed as they are, but for their system paths, which are moved under the folder.
 */
export function newStage() {
  const root = scratchFolder();
  const path = (systemPath) => join(root, systemPath);
  for (const folder of ["usr/local/bin", "srv/fossil", "srv/cgi-bin", "run", "var/log/shale", "var/cache", "var/lib"]) {
    mkdirSync(path(folder), { recursive: true });
  }
  copyFileSync(SHALE, path("usr/local/bin/shale"));

  const relocate = (text) => text.replace(SYSTEM_PATH, `${root}$1`);
  const example = (name) => relocate(readFileSync(join(EXAMPLES, name), "utf8"));
  function write(systemPath, text) {
    mkdirSync(dirname(path(systemPath)), { recursive: true });
    writeFileSync(path(systemPath), text, { mode: 0o755 });
    return path(systemPath);
  }
  return {
    root,
    path,
    write,
    /** The text of an example. */
    example,
    /** Puts an example control file in srv/cgi-bin. */
    install: (name) => write(`srv/cgi-bin/${name}`, example(name)),
    /** Puts a control file of the test's own there. */
    script: (name, ...lines) =>
      write(`srv/cgi-bin/${name}`, relocate(["#!/usr/local/bin/shale", ...lines, ""].join("\n"))),
    /** Gives everything on the stage to the web server's user. Starting a server does this. */
    handOver: () => WEB_USER && execFileSync("chown", ["-R", `${WEB_USER}:`, root]),
  };
}

/** Starts a program as the web server's user and waits until it listens on a port or a socket's path. */
export async function startDaemon(program, args, address) {
  const id = (option) => Number(execFileSync("id", [option, WEB_USER]));
  const user = WEB_USER ? { uid: id("-u"), gid: id("-g") } : {};
  // In a group of its own, because Apache signals its whole group when it stops.
  const options = {
    ...user,
    detached: true,
    cwd: "/",
    env: { PATH: "/nonexistent" },
    stdio: ["ignore", "ignore", "pipe"],
  };
  const child = spawn(findProgram(program) ?? program, args, options);
  children.push(child);
  let complaints = "";
  child.stderr.on("data", (chunk) => {
    complaints += chunk;
  });
  while (!(await isListening(address))) {
    if (child.exitCode !== null) {
      throw new Error(`${program} did not start: ${complaints}`);
    }
    await sleep(25);
  }
  return { stop: () => stop(child) };
}

function isListening(address) {
  const socket = typeof address === "number" ? connect(address, "127.0.0.1") : connect(address);
  return once(socket, "connect").then(
    () => Boolean(socket.destroy()),
    () => false,
  );
}

async function stop(child) {
  if (child.exitCode === null && child.signalCode === null) {
    process.kill(-child.pid, "SIGTERM");
    await once(child, "exit");
  }
}
