import { once } from "node:events";
import { readFileSync, watch } from "node:fs";
import { connect, createServer } from "node:net";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { withRepository } from "../../src/repo/overview.ts";
import { fossil } from "../support/fossil.ts";
import { expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { propertyRuns } from "../support/property.ts";
import { seeded } from "../support/random-history.ts";
import { startServer } from "../support/server.ts";
import { emptyMirror, hashesIn, shuffledHistory, startClient, withLogin } from "../support/sync.ts";
import { FOLDER_HOSTS } from "../support/sync-hosts.ts";
import { expectNothingLost, newWiki, PAGE } from "./wiki.ts";

const { numRuns, seed } = propertyRuns(1);
const seeds = Array.from({ length: numRuns }, (_, index) => seed + index);

/** The processes of Shale among a process and its descendants. */
function shalesUnder(pid) {
  try {
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
    const isShale = /^(shale worker|[^\0]*\/shale\0)/.test(readFileSync(`/proc/${pid}/cmdline`, "utf8"));
    return [...(isShale ? [pid] : []), ...children.map(Number).flatMap(shalesUnder)];
  } catch {
    return [];
  }
}

function killAll(pids) {
  for (const pid of pids) {
    try {
      process.kill(pid, "SIGKILL");
    } catch {
      // It had ended by itself.
    }
  }
}

/** Waits until a write has changed the repository's journal so many times: one write changes it many times over. */
function journalChanges(path, count) {
  let left = count;
  return new Promise((resolve) => {
    const watcher = watch(
      dirname(path),
      (_, name) => name === `${basename(path)}-journal` && --left === 0 && resolve(),
    );
    onTestFinished(() => watcher.close());
  });
}

/** A relay to a port that passes so many rounds, then calls `strike` as the next goes by, and drops its reply. */
async function relay(port, rounds, strike) {
  let left = rounds;
  const server = createServer((client) => {
    const upstream = connect(port, "127.0.0.1");
    for (const socket of [client, upstream]) {
      socket.on("error", () => client.destroy());
    }
    if (left-- > 0) {
      upstream.pipe(client);
    } else {
      strike(once(upstream.resume(), "close").catch(() => {})).then(() => client.destroy());
    }
    client.pipe(upstream, { end: false });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  return server.address().port;
}

/** Between rounds, deltas may wait for their bases, as in stock Fossil. Its check names those, and nothing else. */
function expectSoundSoFar(path) {
  const report = fossil(["test-integrity", "-R", path]);
  const waiting = withRepository(path, ({ sql }) =>
    sql.column(`WITH RECURSIVE waiting(rid) AS
      (SELECT rid FROM phantom UNION SELECT delta.rid FROM delta JOIN waiting ON srcid = waiting.rid) SELECT rid FROM waiting`),
  );
  const named = [...report.matchAll(/on artifact (\d+)/g)].map((match) => Number(match[1]));
  expect(named.filter((rid) => !waiting.includes(rid))).toEqual([]);
  expect(report).toContain("integrity-check: ok");
}

describeWith(["fossil", "apache2"], "a server that is killed", () => {
  it.each(seeds)("in the middle of saves loses no acknowledged edit (seed %i)", async (seed) => {
    const { below, oneIn } = seeded(seed);
    const wiki = newWiki();
    for (let life = 0; life < 8; life++) {
      const server = await startServer([wiki.path, "--workers", "2"]);
      onTestFinished(server.stop);
      expect(await wiki.editors.edit(server.url, PAGE)).toMatchObject({ status: 200 });
      const pids = shalesUnder(server.process.pid);
      expect(pids.length).toBeGreaterThan(1);
      const moment = oneIn(3) ? sleep(below(200)) : journalChanges(wiki.path, 1 + below(40));
      const editing = Array.from({ length: 4 }, async () => {
        for (;;) {
          await wiki.editors.edit(server.url, PAGE);
        }
      });
      const ended = Promise.allSettled(editing);
      await moment;
      killAll(pids);
      await ended;
      // Otherwise it is the next server that meets whatever journal was left.
      if (oneIn(2)) {
        expectNothingLost(wiki);
      }
    }
    expectNothingLost(wiki);
  });

  it.each(Object.keys(FOLDER_HOSTS).flatMap((kind) => seeds.map((each) => [kind, each])))(
    "in the middle of a push keeps the rounds before, and takes the retry (%s, seed %i)",
    async (kind, seed) => {
      const { below } = seeded(seed);
      const source = shuffledHistory(seed, 200);
      const host = await FOLDER_HOSTS[kind]();
      onTestFinished(host.stop);
      const path = join(host.folder, "mirror.fossil");
      emptyMirror(source.path, path).close();
      host.ready();
      const address = new URL(withLogin(`${host.url}/mirror`, "alice"));
      const pushTo = (port) => {
        const remote = Object.assign(new URL(address), { port });
        return startClient(["push", remote.href, "--once", "-R", source.path]);
      };

      let kills = 0;
      for (let life = 0; life < 3; life++) {
        let acknowledged = [];
        const port = await relay(address.port, 1 + below(2), async (answered) => {
          acknowledged = hashesIn(path);
          await Promise.race([journalChanges(path, 1 + below(6)), answered]);
          // A resident server replaces the worker.
          const pids = shalesUnder(host.pid).filter((pid) => pid !== host.pid);
          killAll(pids);
          kills += pids.length;
        });
        await expect(pushTo(port)).rejects.toThrow("server did not reply");
        expectSoundSoFar(path);
        expect(acknowledged.length).toBeGreaterThan(0);
        expect(hashesIn(path)).toEqual(expect.arrayContaining(acknowledged));
      }
      // On a busy machine, a CGI process may be gone before the blow falls.
      if (kind === "resident") {
        expect(kills).toBeGreaterThanOrEqual(3);
      }
      await pushTo(address.port);
      expect(hashesIn(path)).toEqual(hashesIn(source.path));
      expectSound(path);
    },
  );
});
