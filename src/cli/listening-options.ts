import { resolve } from "node:path";
import { BadInput } from "../format/errors.ts";
import { type Place, passedSockets } from "../gateway/listen.ts";
import type { Arguments } from "./command.ts";

export const LOOPBACK = "127.0.0.1";

/** Without --port, the first free one of these, as in Fossil. */
const DEFAULT_PORTS = { port: 8080, lastPort: 8180 };
const HIGHEST_PORT = 65_535;
const DEFAULT_SOCKET_MODE = "660";

export function placesOf(args: Arguments, defaultHost: string | undefined): Place[] {
  const socket = args.value("socket");
  if (socket === undefined) {
    const passed = passedSockets();
    return passed.length > 0 ? passed : [portOf(args, defaultHost)];
  }
  const mode = args.value("socket-mode") ?? DEFAULT_SOCKET_MODE;
  if (!/^0?[0-7]{3}$/.test(mode)) {
    throw new BadInput(`The option --socket-mode takes octal permissions such as 660, not "${mode}".`);
  }
  if (args.value("port") !== undefined) {
    throw new BadInput("Give --port or --socket, but not both.");
  }
  return [{ socket: resolve(socket), mode: Number.parseInt(mode, 8) }];
}

export function portOf(args: Arguments, defaultHost: string | undefined): Place & { host?: string } {
  const text = args.value("port");
  if (text === undefined) {
    return { host: defaultHost, ...DEFAULT_PORTS };
  }
  const [, bracketed, plain, port] = /^(?:\[(.+)\]:|([^:]+):)?(\d{1,5})$/.exec(text) ?? [];
  if (port === undefined || Number(port) > HIGHEST_PORT) {
    throw new BadInput(
      `The option --port takes PORT or ADDRESS:PORT, with a port up to ${HIGHEST_PORT}, not "${text}".`,
    );
  }
  return { host: bracketed ?? plain ?? defaultHost, port: Number(port) };
}
