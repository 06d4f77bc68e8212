import { describe, expect, it, vi } from "vitest";
import { Repository } from "../../src/repo/repository.ts";
import { write } from "../../src/repo/write.ts";
import { approveEdit } from "../../src/wiki/approve.ts";
import { deletePage } from "../../src/wiki/edits.ts";
import { linksTo, orphanPages, pagesNeedingALook, wantedPages } from "../../src/wiki/links.ts";
import { renamePage } from "../../src/wiki/rename.ts";
import { newRepository } from "../support/site.ts";
import { testWiki } from "../support/wiki.ts";

function linkedWiki(options) {
  const wiki = testWiki(Repository.open(newRepository().path, options));
  wiki.save("bob", "Test Project", "[[A]] and [[Missing]]");
  wiki.save("bob", "A", "[[B]], [[Missing]] and [[A]]");
  wiki.save("bob", "B", "The end");
  wiki.save("bob", "Alone", "[[Alone]] and [[B]]");
  return { ...wiki, bob: wiki.as("bob") };
}

describe.each([
  ["with a cache", {}],
  ["without one", { cache: false }],
])("the link graph, %s,", (_, options) => {
  it("follows saves, deletions and renames", () => {
    const { bob, save } = linkedWiki(options);
    expect(linksTo(bob, "B")).toEqual(["A", "Alone"]);
    expect(wantedPages(bob)).toEqual([{ name: "Missing", wantedBy: ["A", "Test Project"] }]);
    expect(orphanPages(bob)).toEqual(["Alone"]);
    save("bob", "Missing", "Found");
    deletePage(bob, "A");
    renamePage(bob, { from: "B", to: "C" });
    expect(linksTo(bob, "C")).toEqual(["Alone"]);
    expect(wantedPages(bob)).toEqual([{ name: "A", wantedBy: ["Test Project"] }]);
    expect(orphanPages(bob)).toEqual(["Alone"]);
  });

  it("takes in a held edit only when it is approved", () => {
    const { repo, bob, save } = linkedWiki(options);
    repo.config.set("modreq-wiki", "1");
    const { page } = save("bob", "Held", "[[Alone]]");
    expect(linksTo(bob, "Alone")).toEqual([]);
    write(repo, {}, (writer) => approveEdit(writer, page.rid));
    expect(linksTo(bob, "Alone")).toEqual(["Held"]);
  });

  it("lists the pages with clashes or hidden heads", () => {
    const { bob, save, put, page } = linkedWiki(options);
    expect(pagesNeedingALook(bob)).toEqual([]);
    const base = page("B");
    save("bob", "B", "The start", base);
    save("carol", "B", "The middle", base);
    put("A", "From long ago", [], { date: 1000 });
    expect(pagesNeedingALook(bob)).toEqual([
      { name: "A", clashes: 0, hiddenHeads: 1 },
      { name: "B", clashes: 1, hiddenHeads: 0 },
    ]);
  });
});

it("reads only the pages that have changed since the graph was last used", () => {
  const { repo, bob, save, page } = linkedWiki({});
  orphanPages(bob);
  const { rid } = save("bob", "B", "[[Alone]]", page("B")).page;
  const reads = vi.spyOn(repo.blobs, "artifact");
  expect(orphanPages(bob)).toEqual([]);
  expect(new Set(reads.mock.calls.map(([read]) => repo.blobs.structure(read).name))).toEqual(new Set(["B"]));
  expect(reads).toHaveBeenCalledWith(rid, "wiki");
});
