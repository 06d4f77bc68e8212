import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { hashPassword } from "../../../src/auth/password.ts";
import { processorClock } from "../../../src/markup/budget.ts";
import { createRepository } from "../../../src/repo/create.ts";
import { saveUser } from "../../../src/repo/users.ts";
import { write } from "../../../src/repo/write.ts";
import { countClashes } from "../../../src/wiki/merge/clashes.ts";
import { mergeTexts } from "../../../src/wiki/merge/text.ts";
import { median, ratioRow } from "../report.ts";

/** The share of all versions that belongs to page 0. */
const BUSIEST_SHARE = 0.05;
const AUTHORIZATION = `Basic ${Buffer.from("writer:secret").toString("base64")}`;

/** Half the lines are blank or repeated. Each side changes one line in fifty, and some lines are changed by both. */
function textsToMerge(length) {
  const lineAt = (at) => [`Line ${at} has a few words of its own.`, "", `Line ${at} too.`, "- item"][at % 4];
  const textWith = (change) => Array.from({ length }, (_, at) => change(lineAt(at), at)).join("\n");
  return [
    textWith((line) => line),
    textWith((line, at) => (at % 50 === 0 ? line.replace("Line", "Row") : line)),
    textWith((line, at) =>
      at % 100 === 0 ? line.replace("few", "lot of") : at % 100 === 27 ? `${line}\n\nNew` : line,
    ),
  ];
}

function timeMerge([base, earlier, later], byCpu) {
  const clock = byCpu ? processorClock() : () => performance.now();
  const start = clock();
  const merged = mergeTexts(base, { text: earlier, user: "a", date: 0 }, { text: later, user: "b", date: 1 });
  const time = clock() - start;
  if (countClashes(merged) > 0 || !merged.startsWith("Row 0 has a lot of words")) {
    throw new Error("The texts did not merge cleanly.");
  }
  return time;
}

function makeWiki(path, pages) {
  const repo = createRepository(path, { admin: "alice", projectName: "Benchmark" });
  saveUser(repo, { login: "writer", capabilities: "kf", secret: hashPassword(repo, "writer", "secret"), info: "" });
  const heads = [];
  const versions = pages * 10;
  write(repo, {}, (writer) => {
    for (let number = 0; number < versions; number++) {
      const page = number < versions * BUSIEST_SHARE ? 0 : number % pages;
      const text = `First\n\nVersion ${number} links to [[Page ${(page + 1) % pages}]] and [[Missing]].\n\nLast\n`;
      const fields = { name: `Page ${page}`, mimetype: "text/x-markdown", user: "alice", text };
      const parents = heads[page] === undefined ? [] : [heads[page]];
      heads[page] = writer.addArtifact({
        kind: "wiki",
        date: Date.UTC(2020, 0) + number * 1000,
        parents,
        ...fields,
      }).hash;
    }
  });
  repo.close();
  return path;
}

/** Times two saves from one base, of which the second is merged, and the first view of the result. */
async function timeRound(url, name, round) {
  async function timed(path, record) {
    const headers = { authorization: AUTHORIZATION, "content-type": "application/json" };
    const start = performance.now();
    const response = await fetch(url + path, record && { method: "POST", headers, body: JSON.stringify(record) });
    const body = await response.text();
    if (response.status !== 200) {
      throw new Error(`Status ${response.status} from ${path}`);
    }
    return { body, time: performance.now() - start };
  }
  const record = JSON.parse((await timed(`/wiki/page/${name}.json`)).body);
  const edit = (word) => ({ ...record, text: record.text.replace(new RegExp(`${word}.*`), `${word} ${round}`) });
  const saves = [await timed("/wiki/page", edit("First")), await timed("/wiki/page", edit("Last"))];
  return { save: (saves[0].time + saves[1].time) / 2, view: (await timed(`/wiki?name=${name}`)).time };
}

export const measures = {
  merge(bench) {
    const inputs = [20_000, 2000].map(textsToMerge);
    const rounds = Array.from({ length: bench.isShort ? 9 : 31 }, () =>
      inputs.map((texts) => timeMerge(texts, bench.byCpu)),
    );
    const [long, short] = inputs.map((_, index) => median(rounds.map((round) => round[index])));
    const empty = join(bench.folder(), "empty.js");
    writeFileSync(empty, "");
    const start = median(bench.time(rounds.map(() => ["env", "-i", process.execPath, empty])));
    const title = "Merging a page of 20,000 lines";
    return [
      ratioRow(title, { shale: long, peer: short, peerName: "2,000 lines", unit: "ms", atMost: 15 }),
      ratioRow(title, { shale: long, peer: start, peerName: "empty Node script", unit: "ms", atMost: 2 }),
    ];
  },

  async "large-wiki"(bench) {
    const paths = [10_000, 1000].map((pages) => makeWiki(join(bench.folder(), "wiki.fossil"), pages));
    const servers = await Promise.all(paths.map((path) => bench.startShale([path, "--workers", "1"])));
    const rows = [];
    for (const [which, nameAt] of [
      ["a page", (round) => `Page ${1 + round * 7}`],
      ["the page with 5,000 versions", () => "Page 0"],
    ]) {
      const times = servers.map(() => []);
      for (let round = 0; round < (bench.isShort ? 40 : 120); round++) {
        for (const [index, { url }] of servers.entries()) {
          times[index].push(await timeRound(url, nameAt(round), round));
        }
      }
      for (const action of ["view", "save"]) {
        const [shale, peer] = times.map((each) => median(each.map((time) => time[action])));
        const title = `A ${action} of ${which}, among 10,000 pages and 100,000 versions`;
        rows.push(ratioRow(title, { shale, peer, peerName: "a tenth of that", unit: "ms", atMost: 1.5, cached: 0 }));
      }
    }
    return rows;
  },
};
