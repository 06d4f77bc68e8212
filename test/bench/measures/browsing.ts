import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { formatTime } from "../../../src/format/time.ts";
import { commit } from "../../../src/repo/commit.ts";
import { createRepository } from "../../../src/repo/create.ts";
import { listEvents } from "../../../src/repo/events.ts";
import { filesOf } from "../../../src/repo/files.ts";
import { Repository } from "../../../src/repo/repository.ts";
import { Sight } from "../../../src/repo/sight.ts";
import { write } from "../../../src/repo/write.ts";
import { Urls } from "../../../src/web/urls.ts";
import { memoryOf, workersOf } from "../../support/server.ts";
import { ratioRow } from "../report.ts";

const PAGES = 200;
const FILE_BYTES = 256 * 1024;

export const measures = {
  async browsing(bench) {
    const fossil = await bench.startFossil([bench.copy()]);
    const servers = {
      "cache on": await bench.startShale([bench.copy()]),
      "cache off": await bench.startShale([bench.copy(), "--cache", "off"]),
    };
    const rows = [];
    for (const { title, paths, atLeast } of browsingPages(bench.sample.path)) {
      const peer = (await bench.load(fossil.url, paths)).perSecond;
      for (const [mode, { url }] of Object.entries(servers)) {
        await bench.visit(url, paths);
        const { perSecond: shale, cached } = await bench.load(url, paths);
        rows.push(ratioRow(`Resident, ${title}, ${mode}`, { shale, peer, unit: "requests/s", atLeast, cached }));
      }
    }
    return rows;
  },

  async archives(bench) {
    const megabytes = bench.isShort ? 20 : 50;
    const [small, large] = [megabytes, 10 * megabytes].map((size) => treeOf(bench, size));
    const rows = [];
    for (const route of ["/zip", "/tarball"]) {
      const peer = await peakMemory(bench, small, route);
      const shale = await peakMemory(bench, large, route);
      const title = `Peak memory of ${route}, a tree of ${10 * megabytes} MB`;
      rows.push(ratioRow(title, { shale, peer, peerName: `${megabytes} MB`, unit: "MB", atMost: 1.5 }));
    }
    return rows;
  },
};

/** Pages from all over the history. Both programs are asked for the same kinds of event and the same form of diff. */
function browsingPages(path) {
  const repo = Repository.open(path);
  const all = listEvents(repo, Sight.public(repo), { types: ["ci"] }, { limit: -1 });
  const checkins = all.filter((_, index) => index % Math.ceil(all.length / PAGES) === 0);
  const files = [...filesOf(repo, all[0].rid).keys()];
  repo.close();
  const folders = new Set(["", ...files.map((file) => file.slice(0, Math.max(file.lastIndexOf("/"), 0)))]);
  const urls = new Urls("", "");
  return [
    {
      title: "/timeline at varying dates",
      paths: checkins.map(({ date }) => urls.to("/timeline", { y: "all", b: formatTime(date) })),
      atLeast: 8,
    },
    { title: "/info", paths: checkins.map(({ hash }) => urls.to(`/info/${hash}`, { diff: 1 })), atLeast: 5 },
    {
      title: "/dir",
      paths: [...folders].map((name) => urls.to("/dir", { ci: "tip", name: name || undefined })),
      atLeast: 5,
    },
  ];
}

/** A repository whose one check-in holds this much content that does not compress. */
function treeOf(bench, megabytes) {
  const repo = createRepository(join(bench.folder(), "tree.fossil"), { admin: "alice", projectName: "Tree" });
  function* changed() {
    for (let index = 0; index * FILE_BYTES < megabytes * 2 ** 20; index++) {
      yield { path: `part-${index}.bin`, content: randomBytes(FILE_BYTES) };
    }
  }
  write(repo, {}, (writer) =>
    commit(writer, { comment: "Add the tree", user: "alice", branch: "trunk", changed: changed() }),
  );
  repo.close();
  return { path: repo.path, bytes: megabytes * 2 ** 20 };
}

async function peakMemory(bench, tree, route) {
  const server = await bench.startShale([tree.path, "--workers", "1"]);
  let received = 0;
  for await (const chunk of (await fetch(server.url + route)).body) {
    received += chunk.length;
  }
  if (received < tree.bytes) {
    throw new Error(`${route} sent ${received} bytes of a tree of ${tree.bytes}.`);
  }
  const peak = Math.max(...[server.process.pid, ...workersOf(server)].map((pid) => memoryOf(pid, "VmHWM")));
  await server.stop();
  return peak;
}
