import { expect, it } from "vitest";
import { write } from "../../src/repo/write.ts";
import { fossil } from "../support/fossil.ts";
import { describeWith } from "../support/programs.ts";
import { newRepository } from "../support/site.ts";

describeWith(["fossil"], "a repository made here", () => {
  it("shows stock Fossil a page that was written to it", () => {
    const repo = newRepository();
    const page = { kind: "wiki", date: Date.now(), name: "My Page", parents: [], user: "alice", text: "héllo\n" };
    const { hash } = write(repo, { login: "alice" }, (writer) => writer.addArtifact(page));

    expect(repo.blobs.artifact(hash, "wiki")).toEqual(page);
    expect(fossil(["wiki", "export", "My Page", "-R", repo.path])).toBe("héllo\n");
    expect(fossil(["test-integrity", "--parse", "-R", repo.path])).toContain("0 errors");
  });
});
