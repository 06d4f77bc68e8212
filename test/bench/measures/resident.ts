import { ratioRow } from "../report.ts";

/** More than a run can ask for, when no reply comes from the cache. */
const DISTINCT_URLS = 100_000;

/** The same pages under URLs that never repeat, as they are just after a write: rendered text is kept, replies not. */
function neverRepeating(pages) {
  return Array.from({ length: DISTINCT_URLS }, (_, turn) => {
    const page = pages[turn % pages.length];
    return `${page}${page.includes("?") ? "&" : "?"}turn=${turn}`;
  });
}

export const measures = {
  async resident(bench) {
    const { pages } = bench.sample;
    const fossil = await bench.load((await bench.startFossil([bench.copy()])).url, pages);
    const rows = [];
    for (const { title, options = [], paths = pages, atLeast } of [
      { title: "", atLeast: 30 },
      { title: ", no URL twice", paths: neverRepeating(pages) },
      { title: ", cache off", options: ["--cache", "off"], atLeast: 4 },
    ]) {
      const { url, stop } = await bench.startShale([bench.copy(), ...options]);
      await bench.visit(url, pages);
      const { perSecond, cached } = await bench.load(url, paths);
      await stop();
      const figures = { shale: perSecond, peer: fossil.perSecond, unit: "requests/s", atLeast, cached };
      rows.push(ratioRow(`Resident, wiki pages and documents${title}`, figures));
    }
    return rows;
  },
};
