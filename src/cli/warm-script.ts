import { availableParallelism } from "node:os";
import { STANDARD_INPUT } from "../gateway/descriptors.ts";
import { createFastCgiServer } from "../gateway/fastcgi.ts";
import { listen } from "../gateway/listen.ts";
import { Resident } from "../gateway/resident.ts";
import { watchControlFile } from "../host/watched-control-file.ts";
import { withEnvironment } from "./environment.ts";

const DEFAULT_IDLE_SECONDS = 300;

/** cgi-fcgi starts us with the environment of the first request, which no other visitor's request should find. */
const REQUEST_VARIABLE = /^(HTTPS?|REDIRECT|REMOTE|REQUEST|CONTENT|AUTH|QUERY|SCRIPT|SSL|GATEWAY)(_|$)|^PATH_/;

/** Speaks FastCGI on the listening socket that a web server has given us as descriptor 0. */
export async function keepWarm(file: string): Promise<void> {
  for (const name of Object.keys(process.env).filter((candidate) => REQUEST_VARIABLE.test(candidate))) {
    delete process.env[name];
  }
  const settings = watchControlFile(file, withEnvironment);
  const idle = settings().site.environment?.SHALE_IDLE_SECONDS ?? process.env.SHALE_IDLE_SECONDS ?? "";
  const idleSeconds = /^\d{1,6}(\.\d+)?$/.test(idle) ? Number(idle) : DEFAULT_IDLE_SECONDS;
  const resident = new Resident({ settings, workers: availableParallelism(), onDemand: { idleSeconds } });
  const server = createFastCgiServer(resident);
  await listen(server, { descriptor: STANDARD_INPUT });
  await resident.run([server]);
}
