import { describe, expect, it, vi } from "vitest";
import { Denied } from "../../src/format/errors.ts";
import { DAY_MS } from "../../src/format/time.ts";
import { write } from "../../src/repo/write.ts";
import { approveEdit, rejectEdit } from "../../src/wiki/approve.ts";
import { deletePage } from "../../src/wiki/edits.ts";
import { mergeAfterPush, mergeHiddenHeads } from "../../src/wiki/forks.ts";
import { hiddenHeads } from "../../src/wiki/heads.ts";
import { pageHistory } from "../../src/wiki/history.ts";
import { findFork, listForks } from "../../src/wiki/open-forks.ts";
import { mergeFork, saveToFork } from "../../src/wiki/own-forks.ts";
import { findPage, heldEdit, listPages } from "../../src/wiki/pages.ts";
import { testWiki } from "../support/wiki.ts";

/** Two edits from one base, the first of which Fossil hides. */
function forked({ name = "Notes", age = DAY_MS } = {}) {
  const wiki = testWiki();
  const date = Date.now() - age;
  const base = wiki.put(name, "one\ntwo\nthree\n", [], { date });
  const hidden = wiki.put(name, "ONE\ntwo\nthree\n", [base], { date: date + 1, user: "bob" });
  const shown = wiki.put(name, "one\ntwo\nTHREE\n", [base], { date: date + 2 });
  const pushed = (merger) => write(wiki.repo, {}, (writer) => mergeAfterPush(writer, [shown.rid], merger));
  const heads = () => hiddenHeads(wiki.as("bob"), wiki.page(name)).map(({ hash }) => hash);
  return { ...wiki, base, hidden, shown, pushed, heads };
}

describe("a hidden head", () => {
  it("is not merged by a save, but is when someone asks", () => {
    const { as, save, hidden, shown, heads } = forked();
    save("carol", "Notes", "one\nTWO\nTHREE\n", shown);
    expect(heads()).toEqual([hidden.hash]);
    const outcome = mergeHiddenHeads(as("carol"), "Notes");
    expect(outcome).toMatchObject({ status: "merged", mergedWith: ["bob"], page: { text: "ONE\nTWO\nTHREE\n" } });
    expect([heads(), mergeHiddenHeads(as("carol"), "Notes").status]).toEqual([[], "unchanged"]);
  });

  it("is found without plink rows, and behind an author's fork", () => {
    const { repo, as, hidden, heads } = forked();
    repo.sql.exec("DELETE FROM plink");
    saveToFork(as("bob"), { name: "Notes", text: "mine", base: hidden.hash });
    expect(heads()).toEqual([hidden.hash]);
  });

  it("is found deep in a long history, which is then not read again", () => {
    const { repo, put, base, hidden, shown, heads } = forked();
    let last = shown;
    for (let step = 0; step < 200; step++) {
      last = put("Notes", `step ${step}`, [last], { date: Date.now() + step });
    }
    expect(heads()).toEqual([hidden.hash]);
    const late = put("Notes", "late", [base], { date: 1000 + Date.now() - DAY_MS });
    const queries = vi.spyOn(repo.sql, "column");
    expect(heads()).toEqual([hidden.hash, late.hash]);
    expect(queries.mock.calls.length).toBeLessThan(20);
  });
});

describe("after a push", () => {
  it("a recent hidden head is merged", () => {
    const { page, pushed } = forked();
    pushed();
    expect(page("Notes").text).toBe("ONE\ntwo\nTHREE\n");
  });

  it("an old one is left", () => {
    const { page, shown, pushed } = forked({ age: 91 * DAY_MS });
    pushed();
    expect(page("Notes").hash).toBe(shown.hash);
  });

  it("nothing is merged while an ancestor is missing", () => {
    const { put, page, shown, pushed } = forked();
    put("Notes", "stray", [{ hash: "a".repeat(64) }], { date: Date.now() - 2 * DAY_MS });
    pushed();
    expect(page("Notes").hash).toBe(shown.hash);
  });

  it("a record is merged only by its own rules", () => {
    const { page, shown, pushed } = forked({ name: "record/tasks/1" });
    pushed();
    expect(page("record/tasks/1").hash).toBe(shown.hash);
    pushed(() => (base, earlier, later) => [base, earlier.text, later.text].map((text) => text[0]).join(""));
    expect(page("record/tasks/1").text).toBe("oOo");
  });
});

describe("a held edit", () => {
  function moderated() {
    const wiki = testWiki();
    const base = wiki.save("alice", "Notes", "one\ntwo\nthree\n").page;
    wiki.repo.config.set("modreq-wiki", "1");
    const held = wiki.save("bob", "Notes", "ONE\ntwo\nthree\n", base);
    const decide = (how, { rid }) => write(wiki.repo, {}, (writer) => how(writer, rid));
    return { ...wiki, base, held, decide };
  }

  it("stays out of the page until it is approved, and is merged then", () => {
    const { as, save, page, base, held, decide } = moderated();
    expect([held.status, page("Notes", "alice").hash]).toEqual(["held", base.hash]);
    expect(heldEdit(as("bob"), "Notes", "bob").hash).toBe(held.page.hash);
    expect(save("alice", "Notes", "one\ntwo\nTHREE\n", base).page.text).toBe("one\ntwo\nTHREE\n");
    expect(hiddenHeads(as("alice"), page("Notes"))).toEqual([]);
    decide(approveEdit, held.page);
    expect(page("Notes").text).toBe("ONE\ntwo\nTHREE\n");
  });

  it("needs no merge if the page has not moved, and brings along the edit that it builds on", () => {
    const { as, save, page, held, decide } = moderated();
    const second = save("bob", "Notes", "ONE\nTWO\nthree\n", held.page).page;
    decide(approveEdit, second);
    expect(page("Notes").hash).toBe(second.hash);
    expect(pageHistory(as(undefined), page("Notes"))).toHaveLength(3);
  });

  it("takes along, when it is rejected, the edits that contain it", () => {
    const { as, save, held, decide } = moderated();
    save("bob", "Notes", "ONE\nTWO\nthree\n", held.page);
    decide(rejectEdit, held.page);
    expect(heldEdit(as("bob"), "Notes", "bob")).toBeUndefined();
  });

  it("that makes a page shows it to its author only", () => {
    const { as, save } = moderated();
    save("bob", "New", "text");
    expect(["bob", "carol"].map((login) => findPage(as(login), "New")?.visibility)).toEqual(["held", undefined]);
  });

  it("is what comes of merging a fork under moderation", () => {
    const { as, page, base } = moderated();
    saveToFork(as("carol"), { name: "Notes", text: "rewritten", base: base.hash });
    expect(mergeFork(as("carol"), "fork/carol/Notes").status).toBe("held");
    expect(page("Notes").hash).toBe(base.hash);
  });
});

describe("an author's fork", () => {
  function withFork() {
    const wiki = testWiki();
    const base = wiki.save("alice", "Notes", "one\ntwo\nthree\n").page;
    const step = (text, from) => saveToFork(wiki.as("bob"), { name: "Notes", text, base: from.hash }).page;
    const first = step("ONE\ntwo\nthree\n", base);
    return { ...wiki, base, step, first, second: step("ONE\nTWO\nthree\n", first) };
  }

  it("changes nothing for readers until it is merged", () => {
    const { as, save, page, base, first, second } = withFork();
    expect([first.name, first.parents]).toEqual(["fork/bob/Notes", [base.hash]]);
    expect(listPages(as("bob")).map(({ hash }) => hash)).toEqual([base.hash]);
    expect(listForks(as("carol"), "Notes").map(({ hash }) => hash)).toEqual([second.hash]);
    save("carol", "Notes", "one\ntwo\nTHREE\n", base);
    expect(() => mergeFork(as("carol"), first.name)).toThrow(Denied);
    expect(mergeFork(as("bob"), first.name)).toMatchObject({ status: "merged", mergedWith: ["carol"] });
    expect(page("Notes").text).toBe("ONE\nTWO\nTHREE\n");
    expect(pageHistory(as("bob"), page("Notes")).map(({ hash }) => hash)).toContain(first.hash);
    expect([findFork(as("bob"), "bob", "Notes"), hiddenHeads(as("bob"), page("Notes"))]).toEqual([undefined, []]);
  });

  it("starts afresh after it was discarded", () => {
    const { as, page, base, step, first } = withFork();
    deletePage(as("bob"), first.name);
    expect(step(first.text, base).parents).toEqual([base.hash]);
    expect(mergeFork(as("bob"), first.name).status).toBe("saved");
    expect(page("Notes").text).toBe(first.text);
  });

  it("can be the draft of a new page", () => {
    const { as, page } = testWiki();
    saveToFork(as("bob"), { name: "New", text: "draft" });
    mergeFork(as("bob"), "fork/bob/New");
    expect(page("New").text).toBe("draft");
  });
});
