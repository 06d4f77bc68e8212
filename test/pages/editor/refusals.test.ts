import Database from "better-sqlite3";
import { describe, expect, it } from "vitest";
import { MAX_PAGE_BYTES } from "../../../src/format/limits.ts";
import { communitySite } from "../../support/community.ts";
import { checkIn } from "../../support/history.ts";
import { addUser } from "../../support/site.ts";
import { wikiSite, wordsOf } from "../../support/wiki-site.ts";

const TEXT = "my long edit";

/** Each prepares what its form needs, and gives the address, the other fields, and the name of the text's field. */
const EDITORS = {
  "a page": () => ["/wikiedit", { name: "New" }],
  "a fork": async ({ write }) => ["/wikiedit", { name: "A", base: (await write("A", "one"))[0], fork: "1" }],
  "an appended remark": async ({ write }) => (await write("A", "one")) && ["/wikiappend?name=A", {}],
  "a clash": async ({ write, save, page }) => {
    const [base] = await write("A", "one", "two");
    await save("A", "three", { base, as: "carol" });
    return ["/wikiresolve", { base: page("A").hash, keep0: "text" }, "text0"];
  },
  "a technote": () => ["/technoteedit", { c: "Summary" }],
  "a checked-in file": ({ repo }) => {
    repo.config.set("fileedit-glob", "*.md");
    return ["/fileedit", { filename: "a.md", base: checkIn(repo, { files: { "a.md": "one\n" } }).hash }];
  },
  "a ticket": () => ["/tktnew", { title: "Title" }],
  "a comment": async ({ submit }) => [`/tktedit/${await submit("bob", "/tktnew", { title: "Title" })}`, {}],
  "a forum post": () => ["/forumnew", { title: "Title" }],
};

/** Each makes the next save fail, and may give its author, its text, and a way to undo that. */
const OBSTACLES = [
  ["the login has expired", 403, /capability.*Log in and send again/, () => ({ as: undefined })],
  ["the author lacks the right", 403, /capability/, (repo) => addUser(repo, "bob", "j")],
  ["the repository is read-only", 503, /read-only/, (repo) => repo.sql.exec("PRAGMA query_only = ON")],
  ["the repository is locked", 503, /locked/, lock],
  ["the disk is full", 503, /full/, fillDisk],
  ["the text is too large", 413, /larger than|too large/, () => ({ text: "x".repeat(MAX_PAGE_BYTES + 1) })],
];

function lock(repo) {
  repo.sql.exec("PRAGMA busy_timeout = 1");
  const other = new Database(repo.path).exec("BEGIN IMMEDIATE");
  return { undo: () => other.close() };
}

/** SQLite reports a file that may not grow as it does a full disk. The text is too random to fit a free page. */
function fillDisk(repo) {
  repo.sql.exec("VACUUM; PRAGMA max_page_count = 1");
  return { text: crypto.getRandomValues(Buffer.alloc(40_000)).toString("hex") };
}

describe.each(Object.keys(EDITORS))("saving %s names the cause and hands the text back", (editor) => {
  it.each(OBSTACLES)("when %s", async (_, status, cause, obstruct) => {
    const community = communitySite();
    const site = { ...community, ...wikiSite(community.repo) };
    addUser(site.repo, "anonymous", "");
    const [target, fields, textField = "content"] = await EDITORS[editor](site);
    const { as, text, undo } = { as: "bob", text: TEXT, ...obstruct(site.repo) };
    const reply = await site.post(target, { ...fields, [textField]: text }, { as });
    undo?.();
    expect(wordsOf(reply).replace(text, "")).toMatch(cause);
    expect(reply.status).toBe(status);
    expect(reply.text.includes(`${text}</textarea>`)).toBe(true);
  });
});
