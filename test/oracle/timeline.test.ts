import { expect, it } from "vitest";
import { addBranchingHistory, TECHNOTE, TICKET } from "../support/branching.ts";
import { expectStockEvents, expectStockFiles } from "../support/listings.ts";
import { describeWith } from "../support/programs.ts";
import { addUser, testSite } from "../support/site.ts";
import { stockPage } from "../support/stock-page.ts";

const site = testSite();
addUser(site.repo, "nobody", "ojr2");
const made = addBranchingHistory(site.repo);
const withHashes = (target) => target.replace(/@(\w+)/g, (_, label) => made[label].hash);
const words = (text) => text.trim().split(/\s+/);

// With no `y`, stock shows check-ins only, so the cases that do not imply a kind name one.
const OF_EITHER_KIND = words(`
  n=all n=5 n1=3 unhide a=@t4 a=@t4&n=3 b=@t4&n=3 a=@t3&b=@t6&n=3 c=@t5&n=4 c=@t5&n=5 c=2024-02-02+15:00&n=4
  a=2024-02-01&n=3 b=2024-02-03&n=3 b=20240203&n=3 b=2024-02-03+21:00&n=2 c=2024-02-03&n=4 a=v1.0&n=2
  u=bob u=carol u=alice&n=4 s=WORK+T s=work&u=bob ym=2024-01 ym=202402&n=2 ymd=2024-02-03 yw=2024-05 yw=2024-02-07 year=2024`);
const OTHERS = words(`
  y=w y=t y=n y=e y=f y=g y=a y=all&s=home y=t&s=pears
  t=feature r=feature r=feature&mionly t=feature&rel r=spike r=trunk r=trunk&n=3&b=@t6 t=v1.0 r=v1.0 r=mistake&unhide
  t=v1*&ms=glob t=V1._&ms=like t=v1.[01]&ms=regexp t=feature,spike&ms=brlist
  p=@t5 p=@t5&n=3 p=@t5&n=5 p=feature d=@t3 d=@t3&n=3 dp=@t4&n=2 p=@t7&bt=@t4 df=@t5 f=@t4 f=@t5 f=@t6
  from=@t2&to=@t5 from=@f2&to=@x2 from=@f2&to=@t6&shortest from=@t5&to=@t2
  chng=docs/* chng=docs/guide.md chng=*.md chng=src/*&n=2 namechng`);

describeWith(["fossil"], "the same items in the same order as stock Fossil", () => {
  const queries = [...OF_EITHER_KIND.flatMap((query) => [`y=ci&${query}`, `y=all&${query}`]), ...OTHERS];

  it.each([...queries.map((query) => `/timeline?${query}`), "/leaves", "/leaves?all", "/leaves?closed"])(
    "%s",
    async (target) => {
      expect(await expectStockEvents(site, withHashes(target), { [made.e1.hash]: TECHNOTE })).not.toEqual([]);
    },
  );

  it.each(
    words(`/dir /dir?ci=trunk /dir?ci=@t1 /dir?ci=trunk&name=docs /dir?name=docs /dir/docs/deep?ci=v1.0 /dir?ci=spike&name=src
      /file/docs /tree?type=tree&ci=trunk /tree?type=tree&ci=@t1 /tree?type=tree /tree?type=tree&ci=trunk&re=file
      /tree?type=tree&ci=trunk&nofiles`),
  )("%s", async (target) => {
    expect(await expectStockFiles(site, withHashes(target))).not.toEqual([]);
  });

  it.each(["y=ci&n=4", "y=w", "y=t", "wiki=Home", `tkt=${TICKET}`, "tag=feature", "name=docs/feature.md"])(
    "/timeline.rss?%s",
    async (query) => {
      const items = (feed) => String(feed).match(/<guid>.*/g);
      const ours = items((await site.get(`/timeline.rss?${query}`)).text);
      expect(ours.length).toBeGreaterThan(1);
      expect(ours).toEqual(items(stockPage(site.repo.path, `/timeline.rss?${query}`)));
    },
  );

  it.each(["/brlist", "/taglist"])("%s", async (target) => {
    const names = (page) => [...new Set(String(page).match(/(?<=(?:<td>|<li>)<a [^>]*timeline\?[rt]=)[\w.]+/g))];
    const ours = names((await site.get(target)).text);
    expect(ours.length).toBeGreaterThan(1);
    expect(ours).toEqual(names(stockPage(site.repo.path, target)));
  });
});
