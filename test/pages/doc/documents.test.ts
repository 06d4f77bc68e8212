import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { Repository } from "../../../src/repo/repository.ts";
import { deliver } from "../../../src/web/deliver.ts";
import { fossil } from "../../support/fossil.ts";
import { checkIn } from "../../support/history.ts";
import { describeWith } from "../../support/programs.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { makeRequest, newRepository, testSite } from "../../support/site.ts";
import { stockPage } from "../../support/stock-page.ts";

const CAFE = "# Café\n\nNaïve “text”.\n";
const contentOf = ({ text }) => /<div class="markup.*?<\/div>/s.exec(text)[0];
const titleOf = ({ text }) => /<title>Test Project: (.*)<\/title>/.exec(text)[1];

describe("/doc", () => {
  const site = testSite();
  let old: { hash: string };

  beforeAll(() => {
    const { repo } = site;
    old = checkIn(repo, {
      date: "2020-01-01T00:00:00Z",
      tags: ["v1"],
      files: { "top.md": "old top", "docs/index.md": "# Manual\n[t](../top.md)" },
    });
    checkIn(repo, {
      date: "2021-01-01T00:00:00Z",
      files: {
        "top.md": "new top",
        "c++.md": "plus",
        "a b.md": "space",
        "notes/README.md": "read me",
        "bare/x y.txt": "<b>plain</b>",
        "bare/sub/z.sh": "echo z",
        "page.wiki": '<title>A &amp; B</title>\n<a class="button" href="top.md">Top</a> body',
        "raw.html": "<h1>raw</h1>",
        "old.html": Buffer.from("caf\xe9", "latin1"),
        "framed.html": `<div class='fossil-doc' data-title='A &lt; B'><a href="$ROOT/doc/$CURRENT/top.md">x</a></div>`,
        "script.md": "<script>x()</script>\n\n<b onclick=y>bold</b>",
        "d.pikchr": "box",
        "v.mp4": Buffer.from([0, 1, 2, 3]),
        "utf8.md": CAFE,
        "utf16.md": Buffer.from(`\ufeff${CAFE}`, "utf16le"),
        "cp1252.md": Buffer.from(CAFE.replace("“", "\x93").replace("”", "\x94"), "latin1"),
      },
    });
    checkIn(repo, {
      date: "2022-01-01T00:00:00Z",
      branch: "fix/c++ 2",
      files: { "top.md": "branch top", "404.md": "# Lost\n[t](top.md)" },
    });
    checkIn(repo, {
      date: "2023-01-01T00:00:00Z",
      branch: "hidden",
      private: true,
      files: { "top.md": "private top" },
    });
  });

  it.each([
    ["trunk", "new top"],
    ["v1", "old top"],
    ["2020-06-01", "old top"],
    ["fix/c++%202", "branch top"],
    ["tip", "branch top"],
    ["latest", "branch top"],
    ["ckout", "branch top"],
  ])("finds the version %s", async (version, text) => {
    expect(contentOf(await site.get(`/doc/${version}/top.md`))).toContain(text);
  });

  it("shows a private branch only to those who may see it", async () => {
    expect((await site.get("/doc/hidden/top.md")).status).toBe(404);
    expect((await site.get("/doc/trunk/top.md")).text).not.toContain("/doc/hidden");
    expect((await site.get("/doc/latest/top.md", { as: "alice" })).text).toContain("private top");
  });

  it("keeps the version in relative links", async () => {
    expect(contentOf(await site.get(`/doc/${old.hash}/docs/`))).toContain(`href="/code/doc/${old.hash}/top.md"`);
  });

  it("tries the literal name, and then plus as space", async () => {
    expect(contentOf(await site.get("/doc/trunk/c++.md"))).toContain("plus");
    expect(contentOf(await site.get("/doc/trunk/c%2B%2B.md"))).toContain("plus");
    expect(contentOf(await site.get("/doc/trunk/a+b.md"))).toContain("space");
  });

  it("redirects a folder to its slash, and shows its index, its README or a listing", async () => {
    expect((await site.get("/doc/trunk/docs?x=1")).headers.location).toBe("/code/doc/trunk/docs/?x=1");
    expect((await site.get("/doc")).headers.location).toBe("/code/doc/tip/");
    expect(titleOf(await site.get("/doc/trunk/docs/"))).toBe("Manual");
    expect(contentOf(await site.get("/doc/trunk/notes/"))).toContain("read me");
    expect((await site.get("/doc/trunk/bare/")).text).toMatch(/trunk\/bare\/sub\/">sub\/<.*trunk\/bare\/x%20y.txt"/s);
  });

  it("answers 404 with the version's own page if it has one", async () => {
    const own = await site.get("/doc/fix/c++%202/deep/none.md");
    expect([own.status, titleOf(own)]).toEqual([404, "Lost"]);
    expect(contentOf(own)).toContain('href="/code/doc/fix/c%2B%2B%202/top.md"');
    expect(await site.get("/doc/trunk/none.md")).toMatchObject({
      status: 404,
      text: expect.stringContaining("none.md"),
    });
    expect(await site.get("/doc/nosuch/top.md")).toMatchObject({
      status: 404,
      text: expect.stringContaining("nosuch"),
    });
  });

  it("renders other encodings the same as UTF-8", async () => {
    for (const name of ["utf8", "utf16", "cp1252"]) {
      const reply = await site.get(`/doc/trunk/${name}.md`);
      expect([titleOf(reply), contentOf(reply)]).toEqual(["Café", expect.stringContaining("Naïve “text”.")]);
    }
  });

  it("puts wiki markup, text, diagrams and fossil-doc HTML in the skin", async () => {
    const wiki = await site.get("/doc/trunk/page.wiki");
    expect(titleOf(wiki)).toBe("A &amp; B");
    expect(wiki.text).toContain('class="label sml-top" href="/code/doc/trunk/top.md"');
    expect((await site.get("/doc/trunk/bare/x%20y.txt")).text).toContain('"textPlain">\n&lt;b&gt;plain');
    expect((await site.get("/doc/trunk/d.pikchr")).text).toContain('class="pikchr"');
    const framed = await site.get("/doc/trunk/framed.html");
    expect([titleOf(framed), framed.text]).toEqual(["A &lt; B", expect.stringContaining('"/code/doc/trunk/top.md">x')]);
  });

  it("sends other files as they are, under the CSP", async () => {
    const { text, headers } = await site.get("/doc/trunk/raw.html");
    expect([text, headers["content-type"]]).toEqual(["<h1>raw</h1>", "text/html; charset=utf-8"]);
    expect(headers["content-security-policy"]).toContain("script-src 'self'");
    expect((await site.get("/doc/trunk/old.html")).headers["content-type"]).toBe("text/html");
    expect((await site.get("/doc/trunk/bare/sub/z.sh")).text).toBe("echo z");
    expect((await site.get("/doc/trunk/top.md?mimetype=text/css")).text).toBe("new top");
  });

  it("serves a range of a video", async () => {
    const request = makeRequest("/doc/trunk/v.mp4", { headers: { range: "bytes=0-1" } });
    const reply = deliver(request, await site.get("/doc/trunk/v.mp4"), { compress: true });
    expect(reply).toMatchObject({ status: 206, body: Buffer.from([0, 1]), headers: { "content-type": "video/mp4" } });
  });

  it("sanitises Markdown unless safe-html has b", async () => {
    expect(contentOf(await site.get("/doc/trunk/script.md"))).not.toMatch(/x\(\)|onclick/);
    site.repo.config.set("safe-html", "b");
    expect(contentOf(await site.get("/doc/trunk/script.md"))).toMatch(/<script>x\(\).*onclick/s);
  });

  it("offers to edit a file that fileedit-glob names, to those who may check in", async () => {
    const offers = async (path, as) => (await site.get(`/doc/trunk/${path}`, { as })).text.includes("/code/fileedit?");
    site.repo.config.set("fileedit-glob", "top.md");
    expect([await offers("top.md", "alice"), await offers("top.md"), await offers("utf8.md", "alice")]).toEqual([
      true,
      false,
      false,
    ]);
  });

  it("offers the same file in other versions", async () => {
    const { text } = await site.get("/doc/v1/top.md");
    const offered = [...text.matchAll(/href="\/code(\/doc\/v1\/top.md\?version=[^"]+)"/g)].map(([, link]) => link);
    const reached = await Promise.all(offered.map(async (link) => (await site.get(link)).headers.location));
    expect(reached.sort()).toEqual(["fix/c%2B%2B%202", "tip", "trunk"].map((name) => `/code/doc/${name}/top.md`));
    expect(text).toContain(`href="/code/doc/${old.hash}/top.md"`);
    expect((await site.get("/doc/v1/top.md?version=2020-06-01")).headers.location).toBe("/code/doc/2020-06-01/top.md");
  });

  it("leads to the nearest folder, with a message, in a version that lacks the file", async () => {
    const { headers, cookies } = await site.get("/doc/trunk/bare/sub/z.sh?version=v1");
    expect([headers.location, cookies.length]).toEqual(["/code/doc/v1/", 1]);
    expect((await site.get("/doc/trunk/docs/new.md?version=v1")).headers.location).toBe("/code/doc/v1/docs/");
  });
});

it.each(["tip", "trunk"])("a warm process sees %s move, whichever connection checks in", async (version) => {
  const { repo, get } = testSite();
  const other = Repository.open(repo.path);
  for (const [day, writer] of [repo, other, repo].entries()) {
    checkIn(writer, { date: `2100-01-0${day + 1}T00:00:00Z`, files: { "news.md": `Day ${day}` } });
    repo.refresh();
    expect(contentOf(await get(`/doc/${version}/news.md`))).toContain(`Day ${day}`);
  }
  other.close();
});

describe("/doc/ckout", () => {
  const outside = scratchFolder();
  const checkout = join(outside, "work");
  mkdirSync(join(checkout, "docs"), { recursive: true });
  const site = testSite(newRepository(join(checkout, "repository")), { checkout });
  for (const path of [
    "secret.txt",
    "work-too.txt",
    "work/.fslckout",
    "work/docs/_FOSSIL_-journal",
    "work/a.shale-cache-replies",
    "work/a.md",
  ]) {
    writeFileSync(join(outside, path), "first");
  }
  symlinkSync(outside, join(checkout, "out"));
  symlinkSync(join(checkout, ".fslckout"), join(checkout, "db.txt"));
  symlinkSync("a.md", join(checkout, "b.md"));

  it("shows files as they are now, and is never kept", async () => {
    expect(contentOf(await site.get("/doc/ckout/b.md"))).toContain("first");
    writeFileSync(join(checkout, "a.md"), "second");
    const reply = await site.get("/doc/ckout/a.md");
    expect([contentOf(reply), reply.headers["cache-control"]]).toEqual([expect.stringContaining("second"), "no-store"]);
  });

  it.each([
    "../secret.txt",
    "../work-too.txt",
    "out/secret.txt",
    "out/",
    ".fslckout",
    "db.txt",
    "docs/_FOSSIL_-journal",
    "repository",
    "a.shale-cache-replies",
    "a%00.md",
  ])("does not serve %s", async (path) => {
    expect(await site.get(`/doc/ckout/${path}`)).toMatchObject({
      status: 404,
      headers: { "cache-control": "no-store" },
    });
  });

  it("lists only what it would serve", async () => {
    const { text } = await site.get("/doc/ckout/");
    expect([...text.matchAll(/data-item><a [^>]*>([^<]*)/g)].map((match) => match[1])).toEqual([
      "docs/",
      "a.md",
      "b.md",
    ]);
  });
});

describeWith(["fossil"], "unversioned files", () => {
  it("are served and listed as stock Fossil stored them", async () => {
    const made = newRepository();
    made.close();
    const source = join(scratchFolder(), "source");
    for (const [name, text] of Object.entries({
      "get/index.md": "# Downloads",
      "get/install.sh": "echo ".repeat(99),
      gone: "x",
    })) {
      writeFileSync(source, text);
      fossil(["uv", "add", source, "--as", name, "-R", made.path]);
    }
    fossil(["uv", "rm", "gone", "-R", made.path]);
    const site = testSite(Repository.open(made.path));
    expect(titleOf(await site.get("/uv/get/"))).toBe("Downloads");
    expect((await site.get("/uv/get/install.sh")).text).toBe("echo ".repeat(99));
    expect((await site.get("/uv/gone")).status).toBe(404);
    expect((await site.get("/uvlist")).text).toContain('href="/code/uv/get/install.sh"');
    expect((await site.get("/juvlist")).json()).toEqual(JSON.parse(stockPage(made.path, "/juvlist")));
  });
});

it.each(["/md_rules", "/wiki_rules"])("%s shows examples that work", async (path) => {
  const { text } = await testSite().get(path);
  expect(text).toMatch(/hljs-.*<svg.*<math/s);
  expect(text).not.toContain('<span class="error">');
});
