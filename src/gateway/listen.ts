// Where a resident server listens: a port, a Unix socket, or the sockets that systemd passes.
import { once } from "node:events";
import { lstatSync, unlinkSync } from "node:fs";
import { connect, type ListenOptions, type Server } from "node:net";
import { errorCode, Misconfigured } from "../format/errors.ts";

const FIRST_PASSED_DESCRIPTOR = 3;
const BACKLOG = 1024;

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: "another program is listening there",
  EACCES: "permission is denied, or its folder is missing",
  EADDRNOTAVAIL: "this machine has no such address",
};

export type Place =
  | { readonly descriptor: number }
  | { readonly socket: string; readonly mode: number }
  /** Without a host, every address. If the port is taken, those after it are tried, up to `lastPort`. */
  | { readonly host?: string; readonly port: number; readonly lastPort?: number };

/** The sockets from systemd, if it has passed any to this very process. */
export function passedSockets(): Place[] {
  const { LISTEN_PID, LISTEN_FDS } = process.env;
  const length = Number(LISTEN_PID) === process.pid ? Number(LISTEN_FDS) : 0;
  return Array.from({ length }, (_, index) => ({ descriptor: FIRST_PASSED_DESCRIPTOR + index }));
}

export async function listen(server: Server, place: Place): Promise<void> {
  try {
    if ("descriptor" in place) {
      await once(server.listen({ fd: place.descriptor }), "listening");
    } else if ("socket" in place) {
      await listenOnSocket(server, place.socket, place.mode);
    } else {
      await bind(server, { host: place.host, port: place.port });
    }
  } catch (error) {
    const code = errorCode(error);
    if ("port" in place && code === "EADDRINUSE" && place.port < (place.lastPort ?? 0)) {
      return listen(server, { ...place, port: place.port + 1 });
    }
    const name = "port" in place ? `port ${place.port}` : "socket" in place ? place.socket : "the socket passed to it";
    throw new Misconfigured(`Cannot listen on ${name}: ${CAUSES[code] ?? String(error)}.`);
  }
}

async function bind(server: Server, options: ListenOptions): Promise<void> {
  await once(server.listen({ ...options, backlog: BACKLOG }), "listening");
}

/** Takes over the socket that a killed server has left, but never one that is in use, nor any other file. */
async function listenOnSocket(server: Server, path: string, mode: number): Promise<void> {
  const found = lstatSync(path, { throwIfNoEntry: false });
  if (found !== undefined && !found.isSocket()) {
    throw new Error("a file of that name is in the way");
  }
  if (found !== undefined && (await isAbandoned(path))) {
    unlinkSync(path);
  }
  const umask = process.umask(0o777 & ~mode);
  try {
    await bind(server, { path });
  } finally {
    process.umask(umask);
  }
}

function isAbandoned(path: string): Promise<boolean> {
  const socket = connect(path);
  return once(socket, "connect").then(
    () => !socket.destroy(),
    (error: unknown) => errorCode(error) === "ECONNREFUSED",
  );
}
