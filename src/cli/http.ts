import { once } from "node:events";
import { createReadStream, createWriteStream, fstatSync, openSync } from "node:fs";
import { Socket } from "node:net";
import { Duplex } from "node:stream";
import { BadInput, errorCode } from "../format/errors.ts";
import { normalizeAddress, normalizeHost } from "../gateway/address.ts";
import { STALL_MS } from "../gateway/connection.ts";
import { STANDARD_INPUT, STANDARD_OUTPUT } from "../gateway/descriptors.ts";
import type { Application } from "../gateway/gateway.ts";
import { createHttpServer } from "../gateway/http.ts";
import { dropPrivileges } from "../gateway/privileges.ts";
import { createScgiServer } from "../gateway/scgi.ts";
import { ThreadWatchdog, watchedProducer } from "../gateway/watchdog.ts";
import { answer } from "../host/answer.ts";
import { logError } from "../host/log.ts";
import type { HostSettings } from "../host/settings.ts";
import type { Request } from "../web/request.ts";
import type { Arguments, Command } from "./command.ts";
import { withRequestOptions } from "./request-options.ts";
import {
  certificateOf,
  SERVING_ALIASES,
  SERVING_FLAGS,
  SERVING_USAGE,
  SERVING_VALUES,
  servedSettings,
} from "./serving-options.ts";

const STANDARD_ERROR = 2;

export const command: Command = {
  usage: `
Usage: shale http [REPOSITORY|FOLDER|CONTROLFILE] [OPTIONS]

Reads one request from standard input and writes the reply to standard output, for inetd and stunnel.

  --in FILE            Read the request from a file
  --out FILE           Write the reply to a file
  --host NAME          The host name, whatever the request says
  --ipaddr ADDRESS     The visitor's address; by default the socket's peer, or else $REMOTE_HOST
  --scgi               The request is SCGI and not HTTP
${SERVING_USAGE}`,
  values: [...SERVING_VALUES, "host", "in", "ipaddr", "out"],
  flags: [...SERVING_FLAGS, "scgi"],
  aliases: SERVING_ALIASES,

  async run(args) {
    const settings = withoutLoggingToClient((await servedSettings(args))());
    const certificate = certificateOf(args);
    const input = open(args.value("in"), "r") ?? STANDARD_INPUT;
    const output = open(args.value("out"), "w") ?? STANDARD_OUTPUT;
    dropPrivileges(settings);
    const statusPrefix = args.flag("scgi") ? "Status: " : certificate === undefined ? "HTTP/1.1 " : undefined;
    const produce = watchedProducer(new ThreadWatchdog(output, statusPrefix));
    // Node enforces its own limit on a request's head only for a server that listens.
    const patience = setTimeout(() => process.exit(1), STALL_MS);
    const inner: Application = {
      answer: (request) => answer(settings, withPeerOptions(request, args), produce),
      log: (message) => logError(settings, undefined, message),
    };
    const application = withRequestOptions(inner, args, () => settings);
    const server = args.flag("scgi") ? createScgiServer(application) : createHttpServer(application, certificate);
    const connection = connect(input, output);
    server.on(args.flag("scgi") ? "connection" : "request", () => clearTimeout(patience));
    Object.assign(server, { maxRequestsPerSocket: 1 }).emit("connection", connection);
    await Promise.race([once(connection, "finish"), once(connection, "close")]).catch(() => {});
    process.exit();
  },
};

function open(path: string | undefined, flags: string): number | undefined {
  try {
    return path === undefined ? undefined : openSync(path, flags);
  } catch (error) {
    throw new BadInput(`Cannot open ${path} (${errorCode(error)}).`);
  }
}

function connect(input: number, output: number): Duplex {
  if (isOneSocket(input, output)) {
    return new Socket({ fd: input, allowHalfOpen: true });
  }
  // A thread that is reading a pipe for a file stream would keep the process from ending.
  const readable = input === STANDARD_INPUT ? process.stdin : createReadStream("", { fd: input });
  return Duplex.from({ readable, writable: createWriteStream("", { fd: output }) });
}

function isOneSocket(first: number, second: number): boolean {
  return fstatSync(first).isSocket() && fstatSync(first).ino === fstatSync(second).ino;
}

/** inetd makes the connection our standard error as well. */
function withoutLoggingToClient(settings: HostSettings): HostSettings {
  return isOneSocket(STANDARD_INPUT, STANDARD_ERROR)
    ? { ...settings, errorlog: settings.errorlog ?? "/dev/null" }
    : settings;
}

function withPeerOptions(request: Request, args: Arguments): Request {
  return {
    ...request,
    host: normalizeHost(args.value("host") ?? request.host, request.scheme),
    remoteAddress: normalizeAddress(args.value("ipaddr") ?? (request.remoteAddress || process.env.REMOTE_HOST)),
  };
}
