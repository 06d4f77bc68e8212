import { readFileSync } from "node:fs";
import { dispatch } from "../pages/dispatch.ts";
import { Repository } from "../repo/repository.ts";
import type { Command } from "./command.ts";

export const command: Command = {
  usage: "Usage: shale cgi CONTROLFILE",
  async run({ operands: [file = ""] }) {
    const repo = Repository.open(/^repository: *(.*)$/m.exec(readFileSync(file, "utf8"))?.[1] ?? "");
    const { env } = process;
    const { status, headers, body } = await dispatch(
      { repo, options: {}, log: console.error, guard: (work) => work() },
      {
        method: "GET",
        scheme: "http",
        host: env.HTTP_HOST ?? "localhost",
        mount: env.SCRIPT_NAME ?? "",
        path: env.PATH_INFO ?? "",
        query: env.QUERY_STRING ?? "",
        headers: {},
        body: Buffer.alloc(0),
        remoteAddress: env.REMOTE_ADDR ?? "",
        isProxied: false,
      },
    );
    process.stdout.write(`Status: ${status}\r\nContent-Type: ${headers["content-type"]}\r\n\r\n${body}`);
  },
};
