// The examples that keep Shale warm, each under the real server.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { afterAll, beforeAll, expect, it } from "vitest";
import { itAnswersEveryCase, makeCaseRepository, savePage } from "../gateway/cases.ts";
import { startApache } from "../support/apache.ts";
import { askHttp } from "../support/clients.ts";
import { startNginx } from "../support/nginx.ts";
import { describeWith } from "../support/programs.ts";
import { newStage, startDaemon } from "../support/stage.ts";

const stage = newStage();
const SOCKET = stage.path("run/shale/shale.sock");

beforeAll(() => {
  makeCaseRepository(stage.path("srv/fossil/project.fossil"));
  mkdirSync(stage.path("run/shale"));
  mkdirSync(stage.path("var/lib/shale"));
  stage.install("project.cgi");
  stage.install("bridge.cgi");
  // Nothing else would end the process that cgi-fcgi starts.
  stage.write("srv/fossil/warm.shale", `${stage.example("warm.shale")}setenv: SHALE_IDLE_SECONDS 2\n`);
  stage.handOver();
});

/** Runs the table of cases against what `start` starts: daemons, of which the last is the web server. */
function itHostsTheSite(mount, start) {
  let daemons = [];
  beforeAll(async () => {
    daemons = await start();
  });
  afterAll(() => Promise.all(daemons.map((daemon) => daemon.stop())));
  const ask = (target, options) => askHttp(Number(new URL(daemons.at(-1).url).port), mount + target, options);
  itAnswersEveryCase(ask, mount);
  return ask;
}

/** The words of the command that an example gives, after `shale`. */
function commandIn(example) {
  return /shale (server .*)/.exec(stage.example(example))[1].split(" ");
}

const startShale = (example) => startDaemon(stage.path("usr/local/bin/shale"), commandIn(example), SOCKET);
const startCache = () => startNginx(stage, stage.example("nginx-cache.conf"), stage.example("nginx-cache-http.conf"));

describeWith(["apache2", "cgi-fcgi"], "bridge.cgi under Apache", () => {
  itHostsTheSite("/cgi-bin/bridge.cgi", async () => [await startApache(stage, stage.example("apache-cgi-bin.conf"))]);
});

describeWith(["apache2"], "apache-fcgid.conf", () => {
  const places = `FcgidIPCDir ${stage.path("run/fcgid")}\nFcgidProcessTableFile ${stage.path("run/fcgid.shm")}\n`;
  itHostsTheSite("/code", async () => [
    await startApache(stage, places + stage.example("apache-fcgid.conf"), ["fcgid"]),
  ]);
});

describeWith(["nginx"], "nginx-scgi.conf", () => {
  itHostsTheSite("/code", async () => [
    await startShale("nginx-scgi.conf"),
    await startNginx(stage, stage.example("nginx-scgi.conf")),
  ]);
});

describeWith(["nginx"], "nginx-cache.conf", () => {
  const ask = itHostsTheSite("/code", async () => [await startShale("nginx-cache.conf"), await startCache()]);

  it("keeps a page, but never shows it stale", async () => {
    await savePage(ask, "Kept", "See [[Later]].");
    const [first, second] = [await ask("/wiki?name=Kept"), await ask("/wiki?name=Kept")];
    expect([second.headers["x-cache"], second.text]).toEqual(["REVALIDATED", first.text]);
    await savePage(ask, "Later", "Here now.");
    expect((await ask("/wiki?name=Kept")).text).not.toBe(first.text);
  });

  it("serves a versioned asset by itself", async () => {
    const script = /src="\/code(\/builtin\/[^"]+)"/.exec((await ask("/login")).text)[1];
    await ask(script);
    expect((await ask(script)).headers["x-cache"]).toBe("HIT");
  });
});

describeWith(["systemd-socket-activate", "systemd-analyze", "nginx"], "shale.socket and shale.service", () => {
  itHostsTheSite("/code", async () => {
    const socket = /ListenStream=(.*)/.exec(stage.example("shale.socket"))[1];
    const words = ["--listen", socket, stage.path("usr/local/bin/shale"), ...commandIn("shale.service")];
    return [await startDaemon("systemd-socket-activate", words, socket), await startCache()];
  });

  it("are units that systemd accepts", () => {
    const units = ["shale.socket", "shale.service"].map((name) => stage.write(`etc/${name}`, stage.example(name)));
    const { status, stderr } = spawnSync("systemd-analyze", ["verify", ...units], { encoding: "utf8" });
    expect([status, stderr.replace(/.*marked executable.*\n/g, "")]).toEqual([0, ""]);
  });
});
