import { describe, expect, it } from "vitest";
import { MAX_DIFF_BYTES, MAX_DIFF_LINES } from "../../src/format/limits.ts";
import { addBranchingHistory } from "../support/branching.ts";
import { communitySite } from "../support/community.ts";
import { checkIn } from "../support/history.ts";
import { eventsIn, wordsIn } from "../support/listings.ts";
import { PNG } from "../support/wiki-site.ts";

const site = communitySite();
const made = addBranchingHistory(site.repo);
const hashes = (...labels) => labels.map((label) => made[label].hash);
const all = (page, pattern) => [...page.matchAll(pattern)].map(([, text]) => text);

/** A site whose last check-in turns the one set of files into the other. */
function changing(before, after) {
  const own = communitySite();
  checkIn(own.repo, { branch: "trunk", files: before });
  checkIn(own.repo, { files: after });
  return own;
}

describe("a check-in", () => {
  it("shows its relatives, its tags, and what it was before it was amended", async () => {
    expect(wordsIn(await site.read(`/info/${made.t5.hash}`))).toMatch(
      /Parent\w+ Work t4.*Merges\w+ Work f3.*Children\w+ Work t6/,
    );
    expect(wordsIn(await site.read("/ci/v1.0"))).toMatch(/Tagsv1\.0.*TicketsPears fall early/);
    expect(wordsIn(await site.read(`/vinfo/${made.t2.hash}`))).toMatch(/Work t2, reworded.*First commentWork t2Branch/);
  });

  it("leads from /info to the page for any other kind of thing", async () => {
    const pages = { w1: "winfo", k1: "tinfo", p1: "forumpost", e1: "technote", g1: "artifact" };
    for (const [label, page] of Object.entries(pages)) {
      expect((await site.get(`/info/${made[label].hash.slice(0, 12)}`)).headers.location).toContain(`/code/${page}/`);
    }
    expect((await site.get("/info/77777777")).headers.location).toContain("/code/tktview/");
  });
});

describe("a file", () => {
  it("is rendered below its folder if it is the README", async () => {
    expect(await site.read("/dir?ci=v1.0")).toContain('<a href="/code/doc/v1.0/docs/guide.md">the guide</a>');
    expect(await site.read("/dir?ci=v1.0&noreadme")).not.toContain("the guide");
  });

  it("is highlighted as source", async () => {
    expect(await site.read("/file/src/trunk.c?ci=v1.0")).toMatch(/id="L1".*<span class="hljs-type">int<\/span> t4;/);
  });

  it.each([
    ["2", ["2"]],
    ["2-3", ["2", "3"]],
    ["4-3+1", ["1", "3", "4"]],
    ["", []],
  ])("marks the lines of ln=%s", async (ln, lines) => {
    const page = await site.read(`/file/docs/manual.md?ci=trunk&ln=${ln}`);
    expect(all(page, /<a href="#L(\d+)">/g)).toEqual(["1", "2", "3", "4"]);
    expect(all(page, /id="L(\d+)" class="selected-line"/g)).toEqual(lines);
  });

  it("is sent as it is by /raw, in a form that runs no script", async () => {
    const { get } = changing({ "a.html": "<script>1</script>", "a.js": "1", "a.png": PNG }, {});
    const [page, script, image] = await Promise.all(
      ["html", "js", "png"].map((suffix) => get(`/raw?ci=tip&filename=a.${suffix}`)),
    );
    expect(page.headers["content-security-policy"]).toMatch(/^sandbox;/);
    expect(script.headers["content-type"]).toBe("text/plain; charset=utf-8");
    expect([image.headers["content-type"], image.bytes]).toEqual(["image/png", PNG]);
  });

  it("has a history that goes on across a rename", async () => {
    expect(eventsIn(await site.read("/finfo?name=docs/manual.md"))).toEqual(hashes("t7", "t6", "t2", "t1"));
    expect(wordsIn(await site.read("/finfo?name=docs/guide.md"))).toContain("renamed docs/guide.md → docs/manual.md");
  });

  it("is annotated with the check-in that wrote each line, under any name", async () => {
    const page = await site.read("/annotate?filename=docs/manual.md&checkin=trunk");
    expect(all(page, /<th scope="row">.*?\/info\/(\w+)/g)).toEqual(hashes("t1", "t2", "t1", "t7"));
  });

  it("gives a merged line to the branch that wrote it", async () => {
    const page = await site.read("/annotate?filename=docs/feature.md&checkin=trunk");
    expect(all(page, /<th scope="row">.*?\/info\/(\w+)/g)).toEqual(hashes("f2"));
  });
});

describe("a diff", () => {
  it("marks the changed words, unified or side by side", async () => {
    const { read } = changing({ "a.txt": "same\nold word\n" }, { "a.txt": "same\nnew word\n" });
    const fdiff = /href="\/code(\/fdiff[^"]*)/.exec(await read("/info/tip"))[1].replace("&amp;", "&");
    for (const target of ["/info/tip?w=0", "/vdiff?from=root:trunk&to=trunk", fdiff]) {
      expect(await read(target)).toMatch(/udiff.*<del>old<\/del> word.*<\/tr><tr>.*<ins>new<\/ins> word/);
      expect(await read(`${target}&diff=2`)).toMatch(
        /splitdiff.*<del>old<\/del> word(?:(?!<tr>).)*<ins>new<\/ins> word/,
      );
    }
    expect(await read(`${fdiff}&patch`)).toContain("@@ -1,2 +1,2 @@\n same\n-old word\n+new word\n");
  });

  it("ignores white space when asked", async () => {
    const { read } = changing({ "a.txt": "a b\n" }, { "a.txt": "a   b\n" });
    expect(await read("/info/tip")).toContain("udiff");
    expect(await read("/info/tip?w")).toContain("Only line endings or white space differ.");
  });

  it("compares all that a branch has changed", async () => {
    expect(all(await site.read("/vdiff?branch=spike"), /class="file-change".*?\/file\?name=([^&]*)/g)).toEqual([
      "src%2Fspike.c",
    ]);
  });

  const numbers = (amount) => Array.from({ length: amount }, (_, index) => `${index}\n`).join("");

  it.each([
    ["binary", { "a.bin": Buffer.from([0, 1]) }, "This file is binary"],
    ["too large", { "a.txt": "a\n".repeat(MAX_DIFF_BYTES) }, "too large to compare"],
    ["too long", { "a.txt": numbers(3 * MAX_DIFF_LINES) }, "This diff is cut short"],
    [
      "of too many files",
      Object.fromEntries(
        numbers(310)
          .trim()
          .split("\n")
          .map((name) => [name, name]),
      ),
      "10 more files changed",
    ],
  ])("that is %s is cut short with a notice", async (_, files, notice) => {
    const { read } = changing({ "a.txt": "a\n" }, files);
    for (const target of ["/info/tip", "/vdiff?from=root:trunk&to=trunk&diff=2"]) {
      const page = await read(target);
      expect(page.includes(notice), target).toBe(true);
      expect(page.split('class="difftxt ').length).toBeLessThanOrEqual(2 * MAX_DIFF_LINES + 1);
    }
  });
});
