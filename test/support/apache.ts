import { readFileSync } from "node:fs";
import { freePort } from "./ports.ts";
import { startDaemon } from "./stage.ts";

const MODULES = ["mpm_event", "authz_core", "alias", "cgid", "env"];

/** Debian's Apache on a free loopback port, with the given configuration and any further modules. */
export async function startApache(stage, configuration, modules = []) {
  const port = await freePort();
  const log = stage.path(`var/log/apache-${port}.log`);
  const loads = [...MODULES, ...modules].map(
    (name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`,
  );
  const file = stage.write(
    `etc/apache-${port}.conf`,
    `ServerName 127.0.0.1
Listen 127.0.0.1:${port}
${loads.join("\n")}
DefaultRuntimeDir ${stage.path("run")}
PidFile ${stage.path(`run/apache-${port}.pid`)}
ScriptSock ${stage.path(`run/cgid-${port}`)}
DocumentRoot ${stage.path("var/lib")}
ErrorLog ${log}
${configuration}`,
  );
  stage.handOver();
  const { stop } = await startDaemon("apache2", ["-f", file, "-DFOREGROUND"], port);
  return { url: `http://127.0.0.1:${port}`, errorLog: () => readFileSync(log, "utf8"), stop };
}
