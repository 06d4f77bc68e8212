import type { Server } from "node:net";
import { availableParallelism } from "node:os";
import { BadInput } from "../format/errors.ts";
import { createFastCgiServer } from "../gateway/fastcgi.ts";
import type { Application } from "../gateway/gateway.ts";
import { createHttpServer } from "../gateway/http.ts";
import { listen } from "../gateway/listen.ts";
import { dropPrivileges } from "../gateway/privileges.ts";
import { Resident } from "../gateway/resident.ts";
import { createScgiServer } from "../gateway/scgi.ts";
import type { Arguments, Command } from "./command.ts";
import { LOOPBACK, placesOf } from "./listening-options.ts";
import { withRequestOptions } from "./request-options.ts";
import {
  certificateOf,
  createIfAsked,
  SERVING_ALIASES,
  SERVING_FLAGS,
  SERVING_USAGE,
  SERVING_VALUES,
  servedSettings,
} from "./serving-options.ts";

type Protocol = "HTTP" | "HTTPS" | "SCGI" | "FastCGI";

const MAX_WORKERS = 256;

export const command: Command = {
  usage: `
Usage: shale server [REPOSITORY|FOLDER|CONTROLFILE] [OPTIONS]

Serves until it gets SIGTERM or SIGINT, and then finishes the requests in flight. With no operand, it serves the
enclosing checkout. It uses the sockets that systemd passes, if there are any.

  -P, --port [ADDRESS:]PORT   Default: the first free port from 8080. 0 picks any
  --localhost                 Listen on ${LOOPBACK} only, as --scgi and --fastcgi do unless --port has an address
  --socket PATH               Listen on a Unix socket
  --socket-mode MODE          Its permissions (default 660)
  --scgi, --fastcgi           Speak that protocol and not HTTP
  --workers N                 How many pages are made at once (default: one for each core)
  --create                    Make the repository if it does not exist
${SERVING_USAGE}`,
  values: [...SERVING_VALUES, "port", "socket", "socket-mode", "workers"],
  flags: [...SERVING_FLAGS, "create", "fastcgi", "localhost", "nobrowser", "scgi"],
  aliases: { ...SERVING_ALIASES, P: "port", B: "nobrowser", "socket-name": "socket" },

  async run(args) {
    const protocol = protocolOf(args);
    const workers = workersOf(args);
    // An SCGI or FastCGI peer is believed about who the visitor is.
    const places = placesOf(args, args.flag("localhost") || protocol.endsWith("CGI") ? LOOPBACK : undefined);
    await createIfAsked(args);
    const settings = await servedSettings(args);
    const resident = new Resident({ settings, workers });
    const application = withRequestOptions(resident, args, settings);
    const servers: Server[] = [];
    for (const place of places) {
      const server = createServer(protocol, application, args);
      await listen(server, place);
      servers.push(server);
    }
    dropPrivileges(settings(), args.value("socket"));
    const running = resident.run(servers);
    process.stdout.write(servers.map((server) => `Listening for ${protocol} requests on ${nameOf(server)}\n`).join(""));
    await running;
  },
};

function protocolOf(args: Arguments): Protocol {
  const asked = { SCGI: args.flag("scgi"), FastCGI: args.flag("fastcgi"), HTTPS: args.value("cert") !== undefined };
  const [protocol = "HTTP", second] = (["SCGI", "FastCGI", "HTTPS"] as const).filter((name) => asked[name]);
  if (second !== undefined) {
    throw new BadInput("Give only one of --scgi, --fastcgi and --cert.");
  }
  return protocol;
}

function workersOf(args: Arguments): number {
  const text = args.value("workers");
  if (text !== undefined && !(/^[1-9]\d*$/.test(text) && Number(text) <= MAX_WORKERS)) {
    throw new BadInput(`The option --workers takes a number from 1 to ${MAX_WORKERS}, not "${text}".`);
  }
  return text === undefined ? availableParallelism() : Number(text);
}

function createServer(protocol: Protocol, application: Application, args: Arguments): Server {
  switch (protocol) {
    case "SCGI":
      return createScgiServer(application);
    case "FastCGI":
      return createFastCgiServer(application);
    default:
      return createHttpServer(application, certificateOf(args));
  }
}

function nameOf(server: Server): string {
  const address = server.address();
  if (address === null || typeof address === "string") {
    return address ?? "the socket passed to it";
  }
  return `${address.family === "IPv6" ? `[${address.address}]` : address.address}:${address.port}`;
}
