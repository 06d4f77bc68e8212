import { describe, expect, it, vi } from "vitest";
import { BadInput, Denied, TooLarge } from "../../src/format/errors.ts";
import { MAX_PAGE_BYTES } from "../../src/format/limits.ts";
import { appendToPage, deletePage, restorePage, revertPage } from "../../src/wiki/edits.ts";
import { hiddenHeads } from "../../src/wiki/heads.ts";
import { pageHistory } from "../../src/wiki/history.ts";
import { parseClashes } from "../../src/wiki/merge/clashes.ts";
import { listPages, nearMatches, pageExists } from "../../src/wiki/pages.ts";
import { savePage } from "../../src/wiki/save.ts";
import { addUser } from "../support/site.ts";
import { testWiki } from "../support/wiki.ts";

function withPage() {
  const wiki = testWiki();
  return { ...wiki, base: wiki.save("alice", "Notes", "one\ntwo\nthree\n").page };
}

describe("a save", () => {
  it("is a child of its base, and is merged with what was saved meanwhile", () => {
    const { as, save, base } = withPage();
    const first = save("bob", "Notes", "ONE\ntwo\nthree\n", base);
    const second = save("carol", "Notes", "one\r\ntwo\r\nTHREE\r\n", base);
    expect(first.status).toBe("saved");
    expect(second).toMatchObject({ status: "merged", mergedWith: ["bob"], clashes: 0 });
    expect(second.page.text).toBe("ONE\ntwo\nTHREE\n");
    const [merge, edit] = pageHistory(as("bob"), second.page);
    expect([merge.parents, edit.parents]).toEqual([[first.page.hash, edit.hash], [base.hash]]);
    expect(hiddenHeads(as("bob"), second.page)).toEqual([]);
  });

  it("keeps both texts when two people create a page", () => {
    const { save } = testWiki();
    save("bob", "Notes", "From Bob");
    expect(save("carol", "Notes", "From Carol").page.text).toBe("From Bob\nFrom Carol");
  });

  it("writes nothing when it is repeated or changes nothing", () => {
    const { save, base, artifactCount } = withPage();
    const saves = [
      ["bob", "Notes", "ONE\ntwo\nthree\n", base],
      ["carol", "Notes", "Uno\ntwo\nthree\n", base],
      ["bob", "Other", "From Bob\n"],
      ["carol", "Other", "From Carol\n"],
      ["carol", "Notes", "one\r\ntwo\r\nthree\r\n", base],
    ];
    for (const each of saves) {
      save(...each);
    }
    const before = artifactCount();
    expect(saves.map((each) => save(...each).status)).toEqual(saves.map(() => "unchanged"));
    expect(artifactCount()).toBe(before);
  });

  it("is dated after a version from a clock that ran ahead", () => {
    const { save, put, page, base } = withPage();
    put("Notes", "ONE\ntwo\nthree\n", [base], { date: Date.now() + 1e9 });
    save("bob", "Notes", "one\ntwo\nTHREE\n", base);
    expect(page("Notes").text).toBe("ONE\ntwo\nTHREE\n");
  });

  it("credits a clashing passage to its author, not to the last editor", () => {
    const { save, base } = withPage();
    const { page } = save("bob", "Notes", "Uno\ntwo\nthree\n", base);
    save("alice", "Notes", "Uno\ntwo\nTHREE\n", page);
    const outcome = save("carol", "Notes", "Eins\ntwo\nthree\n", base);
    expect(outcome).toMatchObject({ clashes: 1, mergedWith: ["bob", "alice"] });
    expect(parseClashes(outcome.page.text)[0].passages.map(({ user }) => user)).toEqual(["bob", "carol"]);
  });

  it("merges several common ancestors first", () => {
    const { save, put } = testWiki();
    const root = put("P", "a\n\nb\n", [], { date: 1000 });
    const left = put("P", "A\n\nb\n", [root], { date: 2000 });
    const right = put("P", "a\n\nB\n", [root], { date: 3000 });
    const crossed = put("P", "A\n\nB\n", [left, right], { date: 4000 });
    put("P", "A2\n\nB2\n", [right, left], { date: 5000 });
    expect(save("bob", "P", "A\n\nB\nc\n", crossed).page.text).toBe("A2\n\nB2\nc\n");
  });

  it("keeps a change of markup made on either side", () => {
    const { save, base } = withPage();
    save("bob", "Notes", base.text, base, { mimetype: "text/plain" });
    expect(save("carol", "Notes", "ONE\ntwo\nthree\n", base).page.mimetype).toBe("text/plain");
  });

  it("by a visitor who is not logged in changes the page", () => {
    const { repo, save, page, base } = withPage();
    addUser(repo, "nobody", "jk");
    save(undefined, "Notes", "new", base);
    expect(page("Notes")).toMatchObject({ text: "new", user: "nobody" });
  });

  it("never takes in a private version", () => {
    const { save, put, page, base } = withPage();
    const secret = put("Notes", "secret\ntwo\nthree\n", [base], { visibility: "private", date: base.date + 1 });
    save("alice", "Notes", "secret\ntwo\nthree\nmore\n", secret);
    save("alice", "Notes", "one\ntwo\nTHREE\n", base);
    expect(page("Notes").text).toBe("one\ntwo\nTHREE\n");
  });

  it("runs the hooks, and stores nothing if the first refuses", () => {
    const { as, base, artifactCount } = withPage();
    const afterSave = vi.fn();
    const beforeSave = ({ text }) => expect(text).not.toContain("spam");
    const editor = as("bob", { wikiHooks: { beforeSave, afterSave } });
    const before = artifactCount();
    expect(() => savePage(editor, { name: "Notes", text: "spam", base: base.hash })).toThrow();
    expect(artifactCount()).toBe(before);
    const outcome = savePage(editor, { name: "Notes", text: "ham", base: base.hash });
    expect(afterSave.mock.calls).toEqual([[outcome]]);
  });
});

describe("a save is refused", () => {
  const { repo, save, base } = withPage();
  addUser(repo, "editor", "k");
  addUser(repo, "creator", "jf");
  addUser(repo, "writer", "kf");

  it.each([
    ["an empty name", ["bob", "", "x"], BadInput, "empty"],
    ["a long name", ["bob", "é".repeat(51), "x"], BadInput, "100 bytes"],
    ["a line break in the name", ["bob", "a\nb", "x"], BadInput, "control"],
    ["doubled spaces in the name", ["bob", "a  b", "x"], BadInput, "two spaces"],
    ["the Sandbox", ["bob", "sand box", "x"], BadInput, "never stored"],
    ["a record", ["alice", "record/a/b", "x"], BadInput, "reserved"],
    ["another's fork", ["alice", "fork/bob/Notes", "x"], Denied, "belongs to bob"],
    ["a new page without f", ["editor", "New", "x"], Denied, "(f)"],
    ["an existing page without k", ["creator", "Notes", "x"], Denied, "(k)"],
    ["a branch's page without i", ["writer", "branch/trunk", "x"], Denied, "(i)"],
    ["a ticket's page without w", ["writer", "ticket/abc", "x"], Denied, "(w)"],
    ["a base of another page", ["bob", "Other", "x", base], BadInput, 'belongs to the page "Notes"'],
    ["an unknown base", ["bob", "Notes", "x", { hash: "abcd1234" }], BadInput, "not in this wiki"],
    ["a NUL", ["bob", "Notes", "a\0b", base], BadInput, "NUL"],
    ["too much text", ["bob", "Notes", "x".repeat(MAX_PAGE_BYTES + 1), base], TooLarge, "too large"],
  ])("for %s", (_, args, type, cause) => {
    expect(() => save(...args)).toThrow(type);
    expect(() => save(...args)).toThrow(cause);
  });
});

describe("a name", () => {
  it("reaches one page in every spelling that Unicode calls equivalent, and is stored as first given", () => {
    const { as, save, page } = testWiki();
    const mixed = "Vi\u00ea\u0323t caf\u00e9";
    save("bob", mixed, "one\n");
    save("bob", mixed.normalize("NFD"), "two\n", page(mixed.normalize("NFC")));
    expect(listPages(as("bob")).map(({ name }) => name)).toEqual([mixed]);
    expect(page(mixed).text).toBe("two\n");
  });

  it("in another case is only a near match", () => {
    const { as, save } = testWiki();
    save("bob", "DNS Setup", "x");
    expect([pageExists(as("bob"), "dns setup"), nearMatches(as("bob"), "dns setup")]).toEqual([false, ["DNS Setup"]]);
  });
});

describe("other edits", () => {
  it("delete a page and restore it", () => {
    const { as, base } = withPage();
    deletePage(as("bob"), "Notes");
    expect(listPages(as("bob"))).toEqual([]);
    expect(restorePage(as("bob"), "Notes").page.text).toBe(base.text);
  });

  it("let an edit win over a deletion, whichever comes first", () => {
    const { as, save, base } = withPage();
    deletePage(as("bob"), "Notes", base.hash);
    const { page } = save("carol", "Notes", "ONE\ntwo\nthree\n", base);
    expect(page.text).toBe("ONE\ntwo\nthree\n");
    save("carol", "Notes", "ONE\ntwo\n", page);
    expect(deletePage(as("bob"), "Notes", page.hash)).toMatchObject({ status: "merged", page: { text: "ONE\ntwo\n" } });
  });

  it("revert what was seen, and keep what was saved since", () => {
    const { as, save, base } = withPage();
    const { page } = save("bob", "Notes", "spam\ntwo\nthree\n", base);
    save("carol", "Notes", "spam\ntwo\nTHREE\n", page);
    expect(revertPage(as("alice"), base.hash, page.hash).page.text).toBe("one\ntwo\nTHREE\n");
    expect(revertPage(as("alice"), base.hash).page.text).toBe(base.text);
  });

  it("append a signed remark once, with only the right to append", () => {
    const { repo, as } = withPage();
    addUser(repo, "a*b", "jm");
    const { page } = appendToPage(as("a*b"), "Notes", "Hello");
    expect(page.text).toMatch(/^one\ntwo\nthree\n\n---\n\n\*On [-\d :]+ UTC, a&#42;b added:\*\n\nHello\n$/);
    expect(appendToPage(as("a*b"), "Notes", "Hello").status).toBe("unchanged");
    expect(() => deletePage(as("a*b"), "Notes")).toThrow(Denied);
  });
});
