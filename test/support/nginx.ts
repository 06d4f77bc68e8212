import { readFileSync } from "node:fs";
import { freePort } from "./ports.ts";
import { startDaemon } from "./stage.ts";

const BUFFERS = ["client_body", "fastcgi", "proxy", "scgi", "uwsgi"];

/** Debian's nginx on a free loopback port, with the given lines in its server block and in its http block. */
export async function startNginx(stage, serverBlock, httpBlock = "") {
  const port = await freePort();
  const log = stage.path(`var/log/nginx-${port}.log`);
  const file = stage.write(
    `etc/nginx-${port}.conf`,
    `daemon off;
pid ${stage.path(`run/nginx-${port}.pid`)};
events {}
http {
access_log off;
${BUFFERS.map((name) => `${name}_temp_path ${stage.path(`var/lib/${name}-${port}`)};`).join("\n")}
${httpBlock}
server {
listen 127.0.0.1:${port};
${serverBlock}
}
}`,
  );
  stage.handOver();
  const { stop } = await startDaemon("nginx", ["-c", file, "-e", log], port);
  return { url: `http://127.0.0.1:${port}`, errorLog: () => readFileSync(log, "utf8"), stop };
}
