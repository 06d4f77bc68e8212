import { once } from "node:events";
import { statSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { resolve } from "node:path";
import { createHttpServer } from "../gateway/http.ts";
import { answer } from "../host/answer.ts";
import { readControlFile } from "../host/control-file.ts";
import { logError } from "../host/log.ts";
import type { HostSettings } from "../host/settings.ts";
import type { Arguments, Command } from "./command.ts";

export const command: Command = {
  usage: "Usage: shale server REPOSITORY|FOLDER|CONTROLFILE [--port N] [--localhost] [--localauth] [--repolist]",
  values: ["port", "skin"],
  flags: ["localhost", "localauth", "repolist"],
  aliases: { P: "port" },
  run: (args) => serve(args, args.flag("localauth") ? "setting" : undefined),
};

export async function serve(args: Arguments, localauth: "setting" | "always" | undefined): Promise<void> {
  const path = resolve(args.operands[0] ?? ".");
  const site = { localauth, skin: args.value("skin") };
  const named = statSync(path).isDirectory() ? { directory: path } : { repository: path };
  const settings: HostSettings =
    "directory" in named || path.endsWith(".fossil")
      ? { ...named, repolist: args.flag("repolist"), site }
      : readControlFile(path);
  const server = createHttpServer({
    answer: (request) => answer(settings, request),
    log: (message) => logError(settings, undefined, message),
  });
  const isLocal = args.flag("localhost") || localauth === "always";
  await once(server.listen(Number(args.value("port") ?? 8080), isLocal ? "127.0.0.1" : undefined), "listening");
  process.stdout.write(`Listening for HTTP requests on http://localhost:${(server.address() as AddressInfo).port}/\n`);
}
