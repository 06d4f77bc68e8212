import { expect, it } from "vitest";
import { Repository } from "../../src/repo/repository.ts";
import { copyFromCorpus } from "../support/corpus.ts";
import { testSite } from "../support/site.ts";

it("renders the header and footer that a repository of 2011 carries", async () => {
  const { get } = testSite(Repository.open(copyFromCorpus("legacy.fossil")));
  const { text } = await get("/sitemap");
  expect(text).toContain('<base href="http://site.test/code/sitemap" />');
  expect(text).toContain('<div class="status">Visitor</div>');
  expect(text).toContain("<a href='/code/wiki'>Notes</a><a href='/code/timeline'>History</a>");
  expect(text).toMatch(/id="sitemap".*<div class="footer">Version \[\w+\]<\/div>\s*<\/body><\/html>\s*$/s);
  expect(text.match(/<body/g)).toHaveLength(1);
  expect((await get("/style.css?old")).status).toBe(200);
});

it("manages the users of a repository of 2011", async () => {
  const { repo, get, post } = testSite(Repository.open(copyFromCorpus("legacy.fossil")), { localauth: "always" });
  const local = { remoteAddress: "127.0.0.1", host: "localhost", headers: { origin: "http://localhost" } };
  repo.config.set("admin-log", "1");
  expect((await post("/setup_uedit", { login: "erin", pw: "her own", cap: "u" }, local)).status).toBe(302);
  expect((await get("/setup_ulist", local)).text).toContain(">erin</a>");
});
