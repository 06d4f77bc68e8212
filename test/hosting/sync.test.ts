// One clone and one push through each way of hosting that test/oracle/sync.test.ts leaves out.
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { createServer } from "node:net";
import { expect, it, onTestFinished } from "vitest";
import { startApache } from "../support/apache.ts";
import { fossil } from "../support/fossil.ts";
import { checkIn } from "../support/history.ts";
import { startNginx } from "../support/nginx.ts";
import { expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { newRepository } from "../support/site.ts";
import { newStage, startDaemon } from "../support/stage.ts";
import { hashesIn, startClient, withLogin } from "../support/sync.ts";

const shaleOn = (stage) => stage.path("usr/local/bin/shale");
const nginxWith = (stage, ...examples) => startNginx(stage, ...examples.map(stage.example));

/** Starts the command that an example for nginx gives. */
function residentFor(stage, example) {
  const words = /shale (server .*)/.exec(stage.example(example))[1].split(" ");
  return startDaemon(shaleOn(stage), words, stage.path("run/shale/shale.sock"));
}

async function inetd(stage) {
  const server = createServer({ pauseOnConnect: true }, (socket) => {
    spawn(shaleOn(stage), ["http", stage.path("srv/fossil/project.fossil")], { stdio: [socket, socket, socket] });
    socket.destroy();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}`, stop: () => server.close() };
}

function fcgid(stage) {
  const places = `FcgidIPCDir ${stage.path("run/fcgid")}\nFcgidProcessTableFile ${stage.path("run/fcgid.shm")}\n`;
  return startApache(stage, places + stage.example("apache-fcgid.conf"), ["fcgid"]);
}

function fcgiwrap(stage) {
  const socket = stage.path("run/fcgiwrap.socket");
  return startDaemon("fcgiwrap", ["-s", `unix:${socket}`], socket);
}

const apacheWith = (example) => (stage) => startApache(stage, stage.example(example));

/** The programs that each needs, the site's path, and what to start, of which the last is the web server. */
const HOSTS = {
  "CGI under Apache": [["apache2"], "/cgi-bin/project.cgi", apacheWith("apache-cgi-bin.conf")],
  "a directory at Apache's site root": [["apache2"], "/project", apacheWith("apache-site-root.conf")],
  "FastCGI behind cgi-fcgi": [["apache2", "cgi-fcgi"], "/cgi-bin/bridge.cgi", apacheWith("apache-cgi-bin.conf")],
  "FastCGI under mod_fcgid": [["apache2"], "/code", fcgid],
  "CGI under fcgiwrap": [["nginx", "fcgiwrap"], "/code", fcgiwrap, (stage) => nginxWith(stage, "nginx-fcgiwrap.conf")],
  "SCGI behind nginx": [
    ["nginx"],
    "/code",
    (stage) => residentFor(stage, "nginx-scgi.conf"),
    (stage) => nginxWith(stage, "nginx-scgi.conf"),
  ],
  "HTTP behind nginx's cache": [
    ["nginx"],
    "/code",
    (stage) => residentFor(stage, "nginx-cache.conf"),
    (stage) => nginxWith(stage, "nginx-cache.conf", "nginx-cache-http.conf"),
  ],
  "shale http under inetd": [[], "/", inetd],
};

for (const [title, [programs, mount, ...starters]] of Object.entries(HOSTS)) {
  describeWith(["fossil", ...programs], title, () => {
    it("serves a clone, and takes a push of more than a megabyte", async () => {
      const stage = newStage();
      const repo = newRepository(stage.path("srv/fossil/project.fossil"));
      checkIn(repo, { files: { "a.bin": randomBytes(200_000) } });
      for (const folder of ["run/shale", "var/lib/shale"]) {
        mkdirSync(stage.path(folder));
      }
      for (const script of ["project.cgi", "directory.cgi", "bridge.cgi"]) {
        stage.install(script);
      }
      // Nothing else would end the process that cgi-fcgi starts.
      stage.write("srv/fossil/warm.shale", `${stage.example("warm.shale")}setenv: SHALE_IDLE_SECONDS 2\n`);
      stage.handOver();
      let url = "";
      for (const start of starters) {
        const daemon = await start(stage);
        onTestFinished(daemon.stop);
        url = withLogin(`${daemon.url}${mount}`, "alice");
      }

      const copy = stage.path("copy.fossil");
      await startClient(["clone", "--once", "--no-open", url, copy]);
      expect(hashesIn(copy)).toEqual(hashesIn(repo.path));
      fossil(["wiki", "create", "Noise", "-R", copy], { input: randomBytes(1_500_000).toString("base64") });
      await startClient(["push", url, "--once", "-R", copy]);
      expect(hashesIn(repo.path)).toEqual(hashesIn(copy));
      expectSound(repo.path);
    });
  });
}
