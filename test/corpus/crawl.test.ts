import { describe, expect, it } from "vitest";
import { Repository } from "../../src/repo/repository.ts";
import { copyFromCorpus } from "../support/corpus.ts";
import { crawl, familyOf } from "../support/crawl.ts";
import { addUser, testSite } from "../support/site.ts";

const STARTS = ["/", "/sitemap", "/timeline?v", "/dir?ci=tip", "/search?s=the"];

describe.each([
  ["docs.fossil", 6],
  ["legacy.fossil", 100],
])("%s", (name, perFamily) => {
  const site = testSite(Repository.open(copyFromCorpus(name)));
  site.repo.config.set("http_authentication_ok", "1");
  addUser(site.repo, "reader-role", "u");
  addUser(site.repo, "admin-role", "a");

  it.each([undefined, "reader-role", "admin-role"])("has no error and no dead link for %s", async (as) => {
    const faults = [];
    const families = new Set();
    for await (const { target, fault } of crawl((target) => site.get(target, { as }), STARTS, perFamily)) {
      families.add(familyOf(target));
      // Check-in comments in the corpus link to Fossil's help, which only `fallback:` serves.
      if (fault !== undefined && !fault.startsWith("404 /help?cmd=")) {
        faults.push(fault);
      }
    }
    expect(faults).toEqual([]);
    expect(families.size).toBeGreaterThan(50);
  });
});
