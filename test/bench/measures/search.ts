import { listEvents } from "../../../src/repo/events.ts";
import { Repository } from "../../../src/repo/repository.ts";
import { Sight } from "../../../src/repo/sight.ts";
import { Urls } from "../../../src/web/urls.ts";
import { ratioRow } from "../report.ts";

const QUERIES = 300;
/** Enough for a run in which no address is asked for twice, so that Shale's reply cache answers none. */
const ADDRESSES = 60_000;
/** As many as Shale shows on a page. */
const HITS = 20;

export const measures = {
  async search(bench) {
    const path = indexedCopy(bench);
    const fossil = await bench.startFossil([path]);
    const shale = await bench.startShale([bench.copy(path)]);
    const queries = queriesFor(path);
    const urls = new Urls("", "");
    const paths = Array.from({ length: ADDRESSES }, (_, turn) =>
      urls.to("/search", { s: queries[turn % queries.length], turn }),
    );
    for (const { url } of [fossil, shale]) {
      if (!(await (await fetch(url + paths[0])).text()).includes("<mark>")) {
        throw new Error(`${url} finds nothing for "${queries[0]}".`);
      }
    }
    const peer = (await bench.load(fossil.url, paths)).perSecond;
    const { perSecond, cached } = await bench.load(shale.url, paths);
    return ratioRow("Resident, /search, both indexed", {
      shale: perSecond,
      peer,
      unit: "requests/s",
      atLeast: 5,
      cached,
    });
  },
};

/** Fossil searches nothing until it is told to, and uses no index until it is given one. */
function indexedCopy(bench) {
  const repo = Repository.open(bench.copy());
  const switches = Object.fromEntries(
    ["ci", "doc", "tkt", "wiki", "technote", "forum"].map((kind) => [`search-${kind}`, "1"]),
  );
  for (const [name, value] of Object.entries({
    ...switches,
    "doc-glob": "*.md *.wiki *.txt",
    "search-limit": String(HITS),
  })) {
    repo.config.set(name, value);
  }
  repo.close();
  bench.fossil(["fts-config", "index", "on", "-R", repo.path]);
  bench.fossil(["fts-config", "reindex", "-R", repo.path]);
  return repo.path;
}

/** The first one or two longer words of a check-in's comment, by turns, from all over the history. */
function queriesFor(path) {
  const repo = Repository.open(path);
  const all = listEvents(repo, Sight.public(repo), { types: ["ci"] }, { limit: -1 });
  repo.close();
  const chosen = all.filter((_, index) => index % Math.ceil(all.length / QUERIES) === 0);
  const queryOf = ({ comment }, index) => {
    const words = comment.toLowerCase().match(/\b[a-z]{4,}\b/g) ?? [];
    return words.slice(0, 1 + (index % 2)).join(" ");
  };
  return chosen.map(queryOf).filter(Boolean);
}
