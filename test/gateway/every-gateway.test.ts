import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterAll, beforeAll, describe } from "vitest";
import { askFastCgi, askHttp, askScgi } from "../support/clients.ts";
import { SHALE } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { runCgi, startServer, writeControlFile } from "../support/server.ts";
import { itAnswersEveryCase, makeCaseRepository } from "./cases.ts";

const repository = makeCaseRepository();

describe("CGI", () => {
  const script = writeControlFile(join(scratchFolder(), "code"), `repository: ${repository}`);
  itAnswersEveryCase(async (target, options) => runCgi(script, target, options), "/code");
});

describe.each([
  ["HTTP", [], askHttp, ""],
  ["SCGI", ["--scgi"], askScgi, "/code"],
  ["FastCGI", ["--fastcgi"], askFastCgi, "/code"],
])("shale server speaking %s", (_, options, ask, mount) => {
  const server = {};
  beforeAll(async () => {
    Object.assign(server, await startServer([repository, "--workers", "1", ...options]));
  });
  afterAll(() => server.stop());
  itAnswersEveryCase((target, fields) => ask(server.port, target, fields), mount);
});

describe("shale http, given each connection as inetd gives it", () => {
  const inetd = createServer({ pauseOnConnect: true }, (socket) => {
    spawn(SHALE, ["http", repository], { stdio: [socket, socket, socket], env: {} });
    socket.destroy();
  });
  beforeAll(() => once(inetd.listen(0, "127.0.0.1"), "listening"));
  afterAll(() => inetd.close());
  itAnswersEveryCase((target, options) => askHttp(inetd.address().port, target, options), "");
});
