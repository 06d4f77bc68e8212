import { execFileSync, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { rmSync, statfsSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { fossil } from "../support/fossil.ts";
import { describeWith } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startServer, workersOf } from "../support/server.ts";
import { clone, hashesIn, transfer, withLogin } from "../support/sync.ts";
import { expectNothingLost, expectTextHandedBack, newWiki, PAGE } from "./wiki.ts";

/** Enough for a few of the saves below, so that one fails part of the way through. */
const ROOM_BYTES = 150_000;
const noise = (bytes) => randomBytes(bytes).toString("hex");

/** `fill` leaves little room for a server's repository, and returns a function that makes room again. */
async function expectToSurvive(folder, fill) {
  const wiki = newWiki(join(folder, "site.fossil"));
  const server = await startServer([wiki.path, "--workers", "1"]);
  onTestFinished(server.stop);
  const alice = withLogin(server.url, "alice");
  const copy = clone(alice);
  fossil(["wiki", "create", "Offline", "-R", copy], { input: noise(2 * ROOM_BYTES) });

  const makeRoom = fill(wiki.path, server);
  let reply = { status: 200 };
  for (let save = 0; save < 100 && reply.status === 200; save++) {
    reply = await wiki.editors.edit(server.url, PAGE, ` ${noise(5000)}`);
  }
  expect(reply).toEqual({ status: 503, body: expect.stringContaining("disk is full") });
  await expectTextHandedBack(server.url, "disk is full", noise(2 * ROOM_BYTES));
  expect(() => transfer("push", copy, alice)).toThrow("disk is full");
  const page = await (await fetch(`${server.url}/wiki?name=${PAGE}`)).text();
  expect(wiki.editors.lost(() => page)).toEqual([]);
  expect(hashesIn(clone(server.url))).toEqual(hashesIn(wiki.path));

  makeRoom();
  expect(await wiki.editors.edit(server.url, PAGE)).toMatchObject({ status: 200 });
  transfer("sync", copy, alice);
  expect(hashesIn(copy)).toEqual(hashesIn(wiki.path));
  expectNothingLost(wiki);
}

describeWith(["fossil", "prlimit"], "a full disk", () => {
  it("refuses saves and pushes clearly, still serves, and loses nothing, on a small tmpfs", async ({ skip }) => {
    const folder = scratchFolder();
    if (spawnSync("mount", ["-t", "tmpfs", "-o", "size=8m", "tmpfs", folder]).status !== 0) {
      const reason = '"a full disk" on a tmpfs needs the right to mount one; the limit on file size stands in for it';
      process.stderr.write(`Skipped: ${reason}\n`);
      skip(reason);
    }
    onTestFinished(() => execFileSync("umount", ["--lazy", folder]));
    await expectToSurvive(folder, () => {
      const { bavail, bsize } = statfsSync(folder);
      writeFileSync(join(folder, "ballast"), Buffer.alloc(bavail * bsize - ROOM_BYTES));
      return () => rmSync(join(folder, "ballast"));
    });
  });

  it("does the same under a limit on the size of files", async () => {
    await expectToSurvive(scratchFolder(), (path, server) => {
      const limit = (bytes) => execFileSync("prlimit", [`--pid=${workersOf(server)[0]}`, `--fsize=${bytes}:`]);
      limit(statSync(path).size + ROOM_BYTES);
      return () => limit("unlimited");
    });
  });
});
