import { readFileSync } from "node:fs";
import { startApache } from "./apache.ts";
import { scratchFolder } from "./scratch.ts";
import { startServer } from "./server.ts";
import { newStage } from "./stage.ts";

/** Each serves a `folder` of repositories at a `url`, from process `pid`. Call `ready` after making files there. */
export const FOLDER_HOSTS = {
  async resident() {
    const folder = scratchFolder();
    const { url, stop, process } = await startServer([folder, "--workers", "1"]);
    return { folder, ready() {}, url, pid: process.pid, stop };
  },
  async Apache() {
    const stage = newStage();
    stage.script("all.cgi", "directory: /srv/fossil/");
    const { url, stop } = await startApache(stage, stage.example("apache-cgi-bin.conf"));
    // Apache listens before it has written its process id, but does not answer.
    await fetch(url);
    const pid = Number(readFileSync(stage.path(`run/apache-${new URL(url).port}.pid`), "utf8"));
    return { folder: stage.path("srv/fossil"), ready: stage.handOver, url: `${url}/cgi-bin/all.cgi`, pid, stop };
  },
};
