import { describe, expect, it } from "vitest";
import { Conflict, Denied } from "../../src/format/errors.ts";
import { attachmentsOfPage } from "../../src/repo/wiki-attachments.ts";
import { write } from "../../src/repo/write.ts";
import { mergeAfterPush } from "../../src/wiki/forks.ts";
import { hiddenHeads } from "../../src/wiki/heads.ts";
import { pageHistory } from "../../src/wiki/history.ts";
import { followPointers, recidOf } from "../../src/wiki/lineage.ts";
import { mergeFork, saveToFork } from "../../src/wiki/own-forks.ts";
import { listPages } from "../../src/wiki/pages.ts";
import { renamePage } from "../../src/wiki/rename.ts";
import { addUser } from "../support/site.ts";
import { testWiki } from "../support/wiki.ts";

function withOld() {
  const wiki = testWiki();
  const first = wiki.save("alice", "Old", "one\n").page;
  const second = wiki.save("bob", "Old", "one\ntwo\n", first).page;
  wiki.save("alice", "Taken", "text");
  write(wiki.repo, {}, (writer) => {
    const source = writer.addFile(Buffer.from("picture")).hash;
    writer.addArtifact({ kind: "attachment", date: Date.now(), target: "Old", filename: "a.png", source, user: "bob" });
  });
  const rename = (from, to, login = "bob") => renamePage(wiki.as(login), { from, to, rewriteLinks: true });
  return { ...wiki, first, second, rename, bob: wiki.as("bob") };
}

describe("a rename", () => {
  it("refuses a name that is taken, and takes history, recid and attachments to one that is free", () => {
    const { bob, page, first, second, rename } = withOld();
    expect(() => rename("Old", "Taken")).toThrow(Conflict);
    const moved = rename("Old", "New").page;
    expect(followPointers(bob, page("Old")).hash).toBe(moved.hash);
    expect(page("Old").text).toBe("This page has moved to [New](/wiki?name=New).\n");
    expect(pageHistory(bob, moved).map(({ hash }) => hash)).toEqual([moved.hash, second.hash, first.hash]);
    expect(recidOf(bob, moved)).toBe(first.hash);
    expect(attachmentsOfPage(bob, "New")).toMatchObject([{ filename: "a.png", user: "bob" }]);
    expect(listPages(bob).map(({ name }) => name)).toEqual(["New", "Taken"]);
    expect(hiddenHeads(bob, moved)).toEqual([]);
  });

  it("is followed by an edit in flight and by a fork, through several names", () => {
    const { bob, save, page, second, rename } = withOld();
    saveToFork(bob, { name: "Old", text: "one\ntwo\nthree\n", base: second.hash });
    rename("Old", "Middle");
    rename("Middle", "New");
    expect(save("carol", "Old", "ONE\ntwo\n", second).page).toMatchObject({ name: "New", text: "ONE\ntwo\n" });
    expect(mergeFork(bob, "fork/bob/Old").page).toMatchObject({ name: "New", text: "ONE\ntwo\nthree\n" });
    expect(followPointers(bob, page("Old")).name).toBe("New");
    expect(hiddenHeads(bob, page("New"))).toEqual([]);
  });

  it("can be undone", () => {
    const { bob, page, first, rename } = withOld();
    rename("Old", "New");
    const back = rename("New", "Old").page;
    expect([recidOf(bob, back), pageHistory(bob, back).length]).toEqual([first.hash, 4]);
    expect([followPointers(bob, page("New")).hash, hiddenHeads(bob, back)]).toEqual([back.hash, []]);
  });

  it("frees the old name for a page with a history of its own", () => {
    const { bob, save, page, second, rename } = withOld();
    rename("Old", "New");
    const fresh = save("carol", "Old", "Something else").page;
    expect([recidOf(bob, fresh), pageHistory(bob, fresh).length]).toEqual([fresh.hash, 1]);
    save("bob", "Old", "ONE\ntwo\n", second);
    expect([page("Old").text, page("New").text]).toEqual(["Something else", "ONE\ntwo\n"]);
  });

  it("takes in an edit that is pushed to the old name afterwards", () => {
    const { repo, bob, put, page, first, second, rename } = withOld();
    rename("Old", "New");
    const late = put("Old", "ONE\ntwo\n", [second], { date: Date.now() + 1000 });
    write(repo, {}, (writer) => mergeAfterPush(writer, [late.rid]));
    expect([page("Old").movedTo, page("New").text]).toEqual(["New", "ONE\ntwo\n"]);
    expect([recidOf(bob, page("New")), hiddenHeads(bob, page("New"))]).toEqual([first.hash, []]);
  });

  it("rewrites the links in pages that the editor may change", () => {
    const { repo, save, page, rename } = withOld();
    addUser(repo, "writer", "kf");
    save("alice", "Index", "See [[Old]], not `[[Old]]`.");
    save("alice", "branch/trunk", "See [[Old]].");
    expect(rename("Old", "New", "writer")).toMatchObject({ rewritten: ["Index"], skipped: ["branch/trunk"] });
    expect(page("Index").text).toBe("See [[New]], not `[[Old]]`.");
  });

  it("needs the rights to edit and to create, and cannot get round moderation", () => {
    const { repo, rename } = withOld();
    addUser(repo, "editor", "k");
    expect(() => rename("Old", "New", "editor")).toThrow(Denied);
    repo.config.set("modreq-wiki", "1");
    expect(() => rename("Old", "New")).toThrow("moderator");
  });
});
