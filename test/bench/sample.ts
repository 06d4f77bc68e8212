import { chmodSync, copyFileSync } from "node:fs";
import { fromJulian } from "../../src/format/time.ts";
import { createRepository } from "../../src/repo/create.ts";
import { filesOf } from "../../src/repo/files.ts";
import { findCheckin } from "../../src/repo/names.ts";
import { Repository } from "../../src/repo/repository.ts";
import { Sight } from "../../src/repo/sight.ts";
import { Urls } from "../../src/web/urls.ts";
import { addArtifact, checkIn } from "../support/history.ts";

const DOCUMENTS = 100;
const CHECKINS = 1000;
const MAX_PAGES = 500;
const DAY_MS = 86_400_000;
const WORDS = "the a of to in page merge branch server request keeps reads every file version first and with".split(
  " ",
);

/** Copies or makes the repository to measure. One without wiki pages is given its Markdown documents as pages. */
export function prepareSample(path, given) {
  if (given) {
    copyFileSync(given, path);
    chmodSync(path, 0o644);
  }
  const repo = given ? Repository.open(path) : generate(path);
  // Otherwise Fossil would leave processes behind it, doing work that no request has asked for.
  repo.config.set("backoffice-disable", "1");
  const tip = findCheckin(repo, Sight.everything(repo), "tip");
  const files = tip === undefined ? [] : [...filesOf(repo, tip.hash).values()];
  const documents = files.filter((file) => /\.(md|wiki)$/.test(file.path)).slice(0, MAX_PAGES);
  const listNames = () =>
    repo.sql.column(
      `SELECT substr(tagname, 6) FROM tag JOIN tagxref USING (tagid)
       WHERE tagname GLOB 'wiki-*' AND tagname NOT GLOB '*/*' GROUP BY tagid HAVING min(value + 0) > 0 LIMIT ?`,
      MAX_PAGES,
    );
  if (listNames().length === 0) {
    for (const file of documents.filter((document) => document.path.endsWith(".md"))) {
      const name = `Page ${file.path.slice(0, -".md".length).replaceAll("/", " ")}`;
      addArtifact(repo, { kind: "wiki", name, mimetype: "text/x-markdown", text: String(repo.blobs.read(file.hash)) });
    }
  }
  const urls = new Urls("", "");
  const pages = [
    ...listNames().map((name) => urls.wiki(name)),
    ...documents.map((file) => urls.to(`/doc/tip/${file.path}`)),
  ];
  const dates = repo.sql.column("SELECT mtime FROM event ORDER BY mtime").map(fromJulian);
  repo.close();
  return { path, pages: shuffle(pages), dates };
}

/** About 6 kB of varied Markdown, the same for the same number. */
export function markdownPage(number) {
  const random = randomFrom(number + 1);
  const pick = (count) => Math.floor(random() * count);
  const words = (count) => Array.from({ length: count }, () => WORDS[pick(WORDS.length)]).join(" ");
  const section = (index) => `## Part ${index}: ${words(3)}

${words(60)}, *${words(2)}* and [${words(2)}](./guide-${pick(DOCUMENTS)}.md). ${words(50)} \`${words(1)}\`.

- ${words(12)}
- **${words(2)}** ${words(14)}

${index % 3 === 0 ? `| Name | Use |\n|---|---|\n| ${words(1)} | ${words(8)} |` : `    ${words(9)}\n    ${words(7)}`}
`;
  return `# Guide ${number}\n\n${Array.from({ length: 7 }, (_, index) => section(index)).join("\n")}`;
}

function generate(path) {
  const repo = createRepository(path, { admin: "alice", projectName: "Benchmark" });
  const start = Date.UTC(2020, 0, 1);
  repo.transaction(() => {
    for (let number = 0; number < CHECKINS; number++) {
      const files = { [`docs/guide-${number % DOCUMENTS}.md`]: markdownPage(number) };
      checkIn(repo, { files, comment: `Revise guide ${number % DOCUMENTS}`, date: start + number * DAY_MS });
    }
  });
  return repo;
}

/** So that any stretch of the list has every kind of page. */
function shuffle(items) {
  const random = randomFrom(1);
  return items
    .map((item) => ({ item, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

function randomFrom(seed) {
  let state = seed * 7919;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}
