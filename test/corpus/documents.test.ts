// Fossil's own manual, as Shale and stock Fossil each serve it.
import sanitizeHtml from "sanitize-html";
import { beforeAll, expect, it } from "vitest";
import { filesOf } from "../../src/repo/files.ts";
import { requireCheckin } from "../../src/repo/names.ts";
import { Repository } from "../../src/repo/repository.ts";
import { Sight } from "../../src/repo/sight.ts";
import { copyFromCorpus } from "../support/corpus.ts";
import { describeWith } from "../support/programs.ts";
import { MOUNT, ORIGIN, testSite } from "../support/site.ts";
import { stockPage } from "../support/stock-page.ts";

const VERSIONS = ["trunk", "2021-01-01", "2016-01-01", "2011-01-01"];

/** The words and link targets between the skin's header and footer, and the words of the title. */
function readPage(page, url) {
  const start = page.indexOf('<div class="content">');
  const content = page.slice(start, page.search(/<(?:div|footer) class="footer"/));
  const title = /<title>[^:]*:(.*?)<\/title>/s.exec(page)[1].replace(/^\s*Documentation$/, "");
  const links = [];
  const text = sanitizeHtml(`${title} ${content}`.replace(/<(?!\/?span\b)(?=[a-z/])/gi, " <"), {
    allowedTags: [],
    onOpenTag: (tag, { href }) => tag === "a" && href && links.push(normalUrl(href, url)),
  });
  const words = text.replace(/&\w+;/g, " ").match(/[\p{L}\p{N}]+/gu) ?? [];
  return { words, links, diagrams: content.match(/<svg [^>]*class="pikchr"/g)?.length ?? 0 };
}

function normalUrl(href, base) {
  const url = URL.canParse(href, base) ? new URL(href, base).href : href;
  return unescape(url.replaceAll("+", " "));
}

/** Those of `wanted` that `found` lacks, counting repeats. */
function lacking(wanted, found) {
  const counts = new Map();
  for (const item of found) {
    counts.set(item, (counts.get(item) ?? 0) + 1);
  }
  return wanted.filter((item) => counts.set(item, (counts.get(item) ?? 0) - 1).get(item) < 0);
}

describeWith(["fossil"], "the documents of a real manual", () => {
  const documents = [];

  beforeAll(async () => {
    const stockCopy = copyFromCorpus("docs.fossil");
    const site = testSite(Repository.open(copyFromCorpus("docs.fossil")));
    for (const version of VERSIONS) {
      const { hash } = requireCheckin(site.repo, Sight.public(site.repo), version);
      for (const path of [...filesOf(site.repo, hash).keys()].filter((name) => /\.(?:md|wiki)$/.test(name))) {
        const target = `/doc/${version === "trunk" ? version : hash}/${path}`;
        const url = ORIGIN + MOUNT + target;
        const ours = await site.get(target);
        expect(ours.status, target).toBe(200);
        const stock = readPage(stockPage(stockCopy, target).toString(), url);
        documents.push({ name: `${version} ${path}`, text: ours.text, stock, ours: readPage(ours.text, url) });
      }
    }
  });

  it("show 98% of the words that stock Fossil shows, in all but three at most", () => {
    const poor = documents
      .map(({ name, stock, ours }) => ({ name, total: stock.words.length, lost: lacking(stock.words, ours.words) }))
      .filter(({ total, lost }) => lost.length > total * 0.02);
    console.log(`${poor.length} of ${documents.length} documents lack more than 2% of their words`);
    expect(documents.length).toBeGreaterThan(300);

    expect(poor.length, poor.map(({ name }) => name).join("\n")).toBeLessThanOrEqual(3);
  });

  it("give 99% of the links the same target", () => {
    const total = documents.reduce((sum, { stock }) => sum + stock.links.length, 0);
    const lost = documents.flatMap(({ name, stock, ours }) =>
      lacking(stock.links, ours.links).map((link) => `${name}: ${link}`),
    );
    console.log(`${total - lost.length} of ${total} links have the same target`);
    expect(total).toBeGreaterThan(3000);
    expect(lost.length, lost.join("\n")).toBeLessThanOrEqual(total * 0.01);
  });

  it("draw every diagram that stock Fossil draws", () => {
    const total = documents.reduce((sum, { stock }) => sum + stock.diagrams, 0);
    console.log(`Stock Fossil draws ${total} diagrams`);
    expect(total).toBeGreaterThan(20);
    expect(documents.filter(({ stock, ours }) => ours.diagrams < stock.diagrams).map(({ name }) => name)).toEqual([]);
  });

  it("take none of their dollar signs for maths, and never fall back to plain text", () => {
    const changed = documents.filter(({ text }) => /<math|This formula|shown as plain text, because/.test(text));
    expect(changed.map(({ name }) => name)).toEqual([]);
  });
});
