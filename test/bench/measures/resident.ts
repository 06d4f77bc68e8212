import { ratioRow } from "../report.ts";

export const measures = {
  async resident(bench) {
    const { pages } = bench.sample;
    const fossil = await bench.load((await bench.startFossil([bench.copy()])).url, pages);
    const rows = [];
    for (const { title, options, atLeast } of [
      { title: "Resident, wiki pages and documents", options: [], atLeast: 30 },
      { title: "Resident, wiki pages and documents, cache off", options: ["--cache", "off"], atLeast: 4 },
    ]) {
      const { url, stop } = await bench.startShale([bench.copy(), ...options]);
      await bench.visit(url, pages);
      const { perSecond, cached } = await bench.load(url, pages);
      await stop();
      rows.push(ratioRow(title, { shale: perSecond, peer: fossil.perSecond, unit: "requests/s", atLeast, cached }));
    }
    return rows;
  },
};
