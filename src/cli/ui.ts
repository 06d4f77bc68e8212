import { spawn } from "node:child_process";
import type { AddressInfo } from "node:net";
import { availableParallelism } from "node:os";
import { isLoopbackHost } from "../auth/loopback.ts";
import { BadInput, Denied } from "../format/errors.ts";
import type { Application } from "../gateway/gateway.ts";
import { createHttpServer } from "../gateway/http.ts";
import { listen } from "../gateway/listen.ts";
import { dropPrivileges } from "../gateway/privileges.ts";
import { Resident } from "../gateway/resident.ts";
import type { Command } from "./command.ts";
import { LOOPBACK, portOf } from "./listening-options.ts";
import { withRequestOptions } from "./request-options.ts";
import { createIfAsked, SERVING_ALIASES, SERVING_FLAGS, SERVING_VALUES, servedSettings } from "./serving-options.ts";

/** One person needs no more. */
const MAX_WORKERS = 2;

export const command: Command = {
  usage: `
Usage: shale ui [REPOSITORY|FOLDER|CONTROLFILE] [OPTIONS]

Opens a repository in the browser, signed in as its setup user. With no operand, it opens the enclosing checkout, whose
files are at /doc/ckout/. It listens on ${LOOPBACK} and answers only to loopback host names.

  -B, --nobrowser    Only print the address. Otherwise $BROWSER, or the system's browser, is started
  -p, --page PAGE    The page to open, such as "timeline?y=ci"
  -P, --port PORT    Default: the first free port from 8080. 0 picks any
  --create           Make the repository if it does not exist

It also takes the options of "shale server" that say how pages are served, such as --skin and --modules.`,
  values: [...SERVING_VALUES.filter((name) => name !== "cert" && name !== "pkey"), "page", "port"],
  flags: [...SERVING_FLAGS, "create", "localhost", "nobrowser"],
  aliases: { ...SERVING_ALIASES, B: "nobrowser", p: "page", P: "port" },

  async run(args) {
    const place = portOf(args, LOOPBACK);
    if (place.host !== LOOPBACK) {
      throw new BadInput(`"shale ui" listens only on ${LOOPBACK}. To serve other machines, use "shale server".`);
    }
    await createIfAsked(args);
    const settings = await servedSettings(args, { repolist: true, site: { localauth: "always", nossl: true } });
    const resident = new Resident({ settings, workers: Math.min(availableParallelism(), MAX_WORKERS) });
    const server = createHttpServer(forLoopbackOnly(withRequestOptions(resident, args, settings)));
    await listen(server, place);
    dropPrivileges(settings());
    const running = resident.run([server]);
    const page = (args.value("page") ?? "").replace(/^\/+/, "");
    const { href } = new URL(`http://localhost:${(server.address() as AddressInfo).port}/${page}`);
    process.stdout.write(`Listening for HTTP requests on ${href}\n`);
    if (!args.flag("nobrowser")) {
      openBrowser(href);
    }
    await running;
  },
};

/** A site on the web can point a name of its own at 127.0.0.1, and would then be allowed to read our replies. */
function forLoopbackOnly(inner: Application): Application {
  return {
    log: inner.log,
    answer(request) {
      if (!isLoopbackHost(request.host)) {
        throw new Denied(`This server answers only as localhost, not as ${request.host}.`);
      }
      return inner.answer(request);
    },
  };
}

function openBrowser(url: string): void {
  const program = process.env.BROWSER || (process.platform === "darwin" ? "open" : "xdg-open");
  spawn(program, [url], { stdio: "ignore", detached: true })
    .on("error", () => process.stderr.write(`shale: cannot start ${program}. Open the address yourself.\n`))
    .unref();
}
