import { expect, it } from "vitest";
import { Repository } from "../../src/repo/repository.ts";
import { communitySite } from "../support/community.ts";
import { copyFromCorpus } from "../support/corpus.ts";
import { expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";

describeWith(["fossil"], "the 2011 layout", () => {
  it("takes tickets, forum posts and moderation, and can be searched", async () => {
    const site = communitySite(Repository.open(copyFromCorpus("legacy.fossil")));
    site.repo.config.set("http_authentication_ok", "1");
    site.repo.config.set("modreq-tkt", "1");
    for (const target of ["/ticket", "/forum", "/modreq", "/search?s=rota"]) {
      expect((await site.get(target, { as: "mona" })).status, target).toBe(200);
    }
    const id = await site.submit("mona", "/tktnew", { title: "Quokka", private_contact: "mona@example.org" });
    await site.submit("dave", `/tktedit/${id}`, { content: "Me too" });
    const fpid = await site.submit("mona", "/forume1", { title: "Quokka", content: "Hi" });
    await site.submit("dave", "/forume2", { fpid, reply: "1", content: "Spam" });
    const [comment, spam] = site.held();
    await site.submit("mona", "/modreq", { name: comment, modaction: "approve" });
    await site.submit("mona", "/modreq", { name: spam, modaction: "delete" });
    expect(await site.read(`/tktview/${id}`)).toContain("Me too");
    expect(await site.find("quokka")).toHaveLength(2);
    expect(await site.find("rota")).toContain("/wiki?name=Rota");
    expectSound(site.repo.path, { original: copyFromCorpus("legacy.fossil") });
  });
});

it("puts a manual's own page first for words of its title", async () => {
  const site = communitySite(Repository.open(copyFromCorpus("docs.fossil")));
  for (const [words, file] of [
    ["sync protocol", "sync.wiki"],
    ["rebase harmful", "rebaseharm.md"],
    ["delta format", "delta_format.wiki"],
  ]) {
    expect((await site.find(words))[0]).toContain(file);
  }
});
