import { describe, expect, it } from "vitest";
import { MAX_PAGE_BYTES } from "../../src/format/limits.ts";
import { addBranchingHistory } from "../support/branching.ts";
import { communitySite } from "../support/community.ts";
import { addArtifact, checkIn } from "../support/history.ts";
import { eventsIn, wordsIn } from "../support/listings.ts";
import { addUser } from "../support/site.ts";

function branchingSite() {
  const site = communitySite();
  return { ...site, made: addBranchingHistory(site.repo) };
}

describe("the timeline", () => {
  const site = branchingSite();
  const { made } = site;

  it("words every kind of event in one stream", async () => {
    expect(wordsIn(await site.read("/timeline"))).toMatch(
      /Work t9.*Ticket .*Pears fall early.*Forum Post: Pruning.*Technote Harvest note.*Wiki Edited Home.*Tag Edit.*v1\.0.*Created Home/,
    );
  });

  it("leaves out the kinds that the visitor may not read", async () => {
    const { repo, read } = branchingSite();
    addUser(repo, "nobody", "j");
    expect(eventsIn(await read("/timeline"))).toEqual([made.e1, made.w2, made.w1].map(({ hash }) => hash));
    expect(eventsIn(await read("/timeline?y=ci"))).toEqual([]);
    expect((await read("/timeline.rss")).match(/<item>/g)).toHaveLength(3);
  });

  it("draws a node for each check-in, a merge as one, and a branch on a rail of its own", async () => {
    const page = await site.read("/timeline?y=ci");
    const nodeOf = ({ hash }) =>
      new RegExp(`data-hash="${hash}".*?<circle class="([^"]*)" cx="(\\d+)"`).exec(page).slice(1);
    expect(page.match(/<circle class="rail/g)).toHaveLength(eventsIn(page).length);
    expect([made.t5, made.f3, made.t4].map((checkin) => nodeOf(checkin)[0].includes("merge"))).toEqual([
      true,
      true,
      false,
    ]);
    expect(nodeOf(made.f1)[1]).not.toBe(nodeOf(made.t3)[1]);
  });

  it("pages to the end and back without losing or repeating an event", async () => {
    const walk = async (start, rel) => {
      const pages = [];
      for (let target = start; target !== undefined; ) {
        const text = await site.read(target);
        pages.push({ target, events: eventsIn(text) });
        target = new RegExp(`rel="${rel}" href="/code([^"]*)`).exec(text)?.[1].replaceAll("&amp;", "&");
      }
      return pages;
    };
    const all = eventsIn(await site.read("/timeline?n=all"));
    const down = await walk("/timeline?n=4", "next");
    expect(down.flatMap(({ events }) => events)).toEqual(all);
    expect((await walk(down.at(-1).target, "prev")).reverse().flatMap(({ events }) => events)).toEqual(all);
  });

  it("links a page that has since been deleted to its history", async () => {
    const { repo, read } = communitySite();
    const { hash } = addArtifact(repo, { kind: "wiki", name: "Scrap", text: "For a day", date: 1e12 });
    addArtifact(repo, { kind: "wiki", name: "Scrap", text: "", parents: [hash] });
    expect((await read("/timeline")).match(/\w+(?=\?name=Scrap)/g)).toEqual(["whistory", "whistory"]);
  });
});

describe("the feed", () => {
  it("follows one page across a rename, and is well-formed whatever a summary holds", async () => {
    const site = branchingSite();
    await site.submit("bob", "/wikirename", { name: "Home", to: "Start" });
    const page = { kind: "wiki", name: "Other", text: "Text", comment: "a < b & \u0001c" };
    addArtifact(site.repo, page);
    const feed = await site.get("/timeline.rss?wiki=Home");
    expect(feed.headers["content-type"]).toBe("application/rss+xml; charset=utf-8");
    expect(feed.text.match(/(?<=<item>\n<title>)[^<:]*/g)).toEqual(["Edited Start", "Edited Home", "Created Home"]);
    expect(await site.read("/timeline.rss?wiki=Other")).toContain(
      "<title>Created Other: a &lt; b &amp; \ufffdc</title>",
    );
  });
});

describe("About sections", () => {
  it("show the pages for a branch, a tag and a check-in, to those who may read the wiki", async () => {
    const site = branchingSite();
    const { hash } = site.made.t4;
    const pages = {
      "branch/feature": "/timeline?r=feature",
      "tag/v1.0": "/timeline?t=v1.0",
      [`checkin/${hash}`]: `/info/${hash}`,
    };
    const showing = async () =>
      (await Promise.all(Object.values(pages).map((target) => site.read(target)))).map((page) =>
        page.includes("<em>Why</em>"),
      );
    for (const [name, target] of Object.entries(pages)) {
      expect(await site.read(target, "bob")).toContain("Write notes on");
      await site.submit("bob", "/wikiedit", { name, content: "*Why*", mimetype: "text/x-markdown" });
    }
    expect(await showing()).toEqual([true, true, true]);
    addUser(site.repo, "nobody", "o");
    expect(await showing()).toEqual([false, false, false]);
    addUser(site.repo, "nobody", "oj");
    site.repo.config.set("wiki-about", "0");
    expect(await showing()).toEqual([false, false, false]);
  });
});

describe("no text that can be saved spoils a list", () => {
  const size = MAX_PAGE_BYTES / 64;
  const filled = (unit) => `${unit.repeat(size / unit.length)} needle`;

  it.each(["[", "[a](", "> ", "<div>", "*a ", "e\u0301\u0301", "a", "語", "[abcd] ", "|a|\n", "&#", '"<i>'])(
    "%j, repeated",
    async (unit) => {
      const site = communitySite();
      const content = filled(unit);
      for (const mimetype of ["text/x-markdown", "text/x-fossil-wiki"]) {
        const title = content.slice(0, 100);
        await site.submit("bob", "/wikiedit", { name: `branch/${mimetype}`, content, mimetype });
        await site.submit("bob", "/tktnew", { title: content.slice(0, 50_000), content, mimetype });
        await site.submit("bob", "/forume1", { title, content, mimetype });
        await site.submit("dave", "/forume1", { title, content, mimetype });
      }
      checkIn(site.repo, { branch: "text/x-markdown", comment: content, files: { "README.md": content } });
      const lists =
        "/timeline?v /timeline.rss /timeline?r=text/x-markdown /ticket /forum /modreq /dir?ci=tip /info/tip /wcontent";
      for (const target of lists.split(" ")) {
        expect((await site.get(target, { as: "mona" })).status, target).toBe(200);
      }
      for (const target of ["/timeline", "/ticket", "/forum", "/modreq"]) {
        expect((await site.read(target, "mona")).length, target).toBeLessThan(size);
      }
      expect((await site.find("needle")).length).toBeGreaterThan(0);
    },
  );
});
