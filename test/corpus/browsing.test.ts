import { expect, it } from "vitest";
import { Repository } from "../../src/repo/repository.ts";
import { copyFromCorpus } from "../support/corpus.ts";
import { fossil } from "../support/fossil.ts";
import { eventsIn, expectStockEvents, expectStockFiles, wordsIn } from "../support/listings.ts";
import { describeWith } from "../support/programs.ts";
import { testSite } from "../support/site.ts";

const words = (text) => text.trim().split(/\s+/);

function open(name) {
  return testSite(Repository.open(copyFromCorpus(name)));
}

describeWith(["fossil"], "docs.fossil", () => {
  const site = open("docs.fossil");

  it.each(
    words(`n=all y=ci a=2015-06-01 b=2019-01-01&n=200 c=2020-08-15 a=2012-01-01&b=2013-01-01 ym=2020-08 u=drh&n=300
      s=typo&n=all chng=www/sync.wiki&n=all r=trunk t=trunk&b=2011-01-01 p=2020-09-01&n=100 d=2019-08-01&n=100
      dp=2021-02-01&n=10 f=2019-09-01`),
  )("/timeline?%s lists what stock Fossil does", async (query) => {
    expect(await expectStockEvents(site, `/timeline?${query}`)).not.toEqual([]);
  });

  it.each(
    words(
      "/dir?ci=tip /dir?name=www /dir?ci=tip&name=www /dir?ci=2014-01-01&name=www /tree?type=tree&ci=tip /tree?type=tree",
    ),
  )("%s lists what stock Fossil does", async (target) => {
    expect(await expectStockFiles(site, target)).not.toEqual([]);
  });

  it("pages through every check-in once", async () => {
    const seen = [];
    for (let target = "/timeline?n=97"; target !== undefined; ) {
      const { text } = await site.get(target);
      seen.push(...eventsIn(text));
      target = /rel="next" href="\/code([^"]*)/.exec(text)?.[1].replaceAll("&amp;", "&");
    }
    expect(seen).toEqual(eventsIn((await site.get("/timeline?n=all")).text));
    expect(new Set(seen).size).toBe(2681);
  });

  it("annotates the file with the longest history to the end", async () => {
    const { status, text } = await site.get("/annotate?filename=www/changes.wiki&checkin=trunk");
    expect([status, text.includes("Only the newer history")]).toEqual([200, false]);
  });
});

describeWith(["fossil"], "legacy.fossil", () => {
  const site = open("legacy.fossil");
  // Stock Fossil serves the 2011 layout only after it has rebuilt the file.
  const rebuilt = copyFromCorpus("legacy.fossil");
  const compared = { get: site.get, repo: { path: rebuilt } };

  it("lists the events and files that stock Fossil does", async () => {
    fossil(["rebuild", "--quiet", rebuilt]);
    for (const query of words("y=all y=ci y=w y=all&u=bob r=trunk p=trunk chng=* y=all&ym=2012-03")) {
      expect(await expectStockEvents(compared, `/timeline?${query}`)).not.toEqual([]);
    }
    for (const target of words("/dir /dir?ci=trunk /tree?type=tree&ci=trunk")) {
      expect(await expectStockFiles(compared, target)).not.toEqual([]);
    }
  });

  it("words its old wiki events as it does new ones", async () => {
    const text = wordsIn((await site.get("/timeline")).text);
    expect(text).toMatch(/Edited Rota.*Created Rota.*Created Seed Bank/);
  });

  it.each(
    words("/info/trunk /brlist /taglist /leaves /timeline.rss /timeline?v /vdiff?from=rid:1&to=trunk /zip /tarball"),
  )("serves %s", async (target) => {
    expect((await site.get(target)).status).toBe(200);
  });
});
