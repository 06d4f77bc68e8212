import { beforeEach, describe, expect, it, vi } from "vitest";
import { MARKDOWN } from "../../src/format/markup-type.ts";
import * as pipeline from "../../src/markup/pipeline.ts";
import { renderComment, renderText } from "../../src/pages/render.ts";
import { Urls } from "../../src/web/urls.ts";
import { checkIn } from "../support/history.ts";
import { makeRequest } from "../support/site.ts";
import { testWiki } from "../support/wiki.ts";

let wiki: ReturnType<typeof testWiki>;

beforeEach(() => {
  wiki = testWiki();
});

function visitOf(login, mount = "/code") {
  const request = makeRequest("/wiki/Home", { mount });
  return wiki.as(login, { request, urls: Urls.of(request), options: {}, log: () => {}, guard: (work) => work() });
}

const show = (text, { as, mount, ...source } = {}) =>
  renderText(visitOf(as, mount), { text, mimetype: MARKDOWN, place: "wiki", ...source }).body.toString();

describe("a text that has been rendered before", () => {
  it("is not parsed again, yet follows the pages that exist and the mount point", () => {
    const parse = vi.spyOn(pipeline, "makeDraft");
    expect(show("[[Plans]]")).toContain('class="missing"');
    wiki.put("Plans", "text");
    expect(show("[[Plans]]", { mount: "/team" })).toContain('<a href="/team/wiki?name=Plans">Plans</a>');
    expect(parse).toHaveBeenCalledTimes(1);
  });

  it("does not tell others of a private page or check-in", () => {
    wiki.put("Secret", "text", [], { visibility: "private" });
    const { hash } = checkIn(wiki.repo, { files: { a: "a" }, private: true });
    const text = `[[Secret]] [c](${hash})`;
    expect(show(text, { as: "alice" })).toMatch(/name=Secret">Secret.*\/info\//);
    expect(show(text)).toMatch(/class="missing"[^>]*>Secret<\/a> c</);
  });

  it("follows a change to safe-html, for its own place only", () => {
    const text = "<form>x</form>";
    expect(show(text)).toContain("&lt;form&gt;");
    wiki.repo.config.set("safe-html", "w");
    expect(show(text)).toContain("<form>");
    expect(show(text, { place: "forum" })).toContain("&lt;form&gt;");
    expect(show(text, { mimetype: undefined })).toContain("&lt;form&gt;");
  });
});

it("does not say which pages exist to a visitor who may not read the wiki", () => {
  wiki.put("Plans", "text");
  wiki.repo.sql.run("UPDATE user SET cap = 'o' WHERE login = 'nobody'");
  expect(show("[[Plans]] [a](Plans)")).toBe(show("[[Other]] [a](Other)").replaceAll("Other", "Plans"));
});

it("adds a table of contents to a long text only", () => {
  const sections = (words) =>
    ["## A", "### B", "#### Deep", "## C"].map((heading) => `${heading}\n${"word ".repeat(words)}\n`).join("");
  const contents = /<nav class="contents".*<\/nav>/s.exec(show(sections(200), { withContents: true }))[0];
  expect(contents.match(/href="[^"]*"/g)).toEqual(["a", "b", "c"].map((id) => `href="/code/wiki/Home#${id}"`));
  expect(show(sections(5), { withContents: true })).not.toContain("<nav");
});

it("keeps the footnotes of two posts apart", () => {
  const [first, second] = ["a(^x)", "b(^y)"].map(
    (text) => /id="(noteref[^"]*)"/.exec(show(text, { place: "forum" }))[1],
  );
  expect(first).not.toBe(second);
});

it("follows timeline-plaintext and interwiki settings in comments", () => {
  wiki.repo.config.set("interwiki:wp", '{"base":"https://w.example","wiki":"/wiki/"}');
  const comment = () => renderComment(visitOf(), "<b>a</b> [wp:B]").toString();
  wiki.repo.config.set("timeline-plaintext", "0");
  expect(comment()).toBe('<b>a</b> <a href="https://w.example/wiki/B">B</a>');
  wiki.repo.config.set("timeline-plaintext", "1");
  expect(comment()).toBe('&lt;b&gt;a&lt;/b&gt; <a href="https://w.example/wiki/B">B</a>');
});
