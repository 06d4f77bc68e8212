import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { listPages } from "../../src/wiki/pages.ts";
import { fossil } from "../support/fossil.ts";
import { describeWith, SHALE } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { testWiki } from "../support/wiki.ts";

function withCommand() {
  const wiki = testWiki();
  const shale = (words, input) =>
    spawnSync(SHALE, ["wiki", ...words, "-R", wiki.repo.path], { input, encoding: "utf8", env: { USER: "bob" } });
  const contents = () =>
    listPages(wiki.as("bob")).map(({ name }) => [name, wiki.page(name).mimetype, wiki.page(name).text]);
  return { ...wiki, shale, contents };
}

function folderOf(files) {
  const folder = scratchFolder();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

it("creates a page, and merges a commit that names its base", () => {
  const { shale, page, save } = withCommand();
  expect(shale(["create", "Notes", "-M", "markdown"], "one\ntwo\n").stdout).toBe("Created new wiki page Notes.\n");
  const base = page("Notes");
  expect(base).toMatchObject({ user: "bob", mimetype: "text/x-markdown" });
  save("carol", "Notes", "ONE\ntwo\n", base);
  expect(shale(["commit", "Notes", "--base", base.hash], "one\nTWO\n").stdout).toContain("merging edits by carol");
  expect(page("Notes").text).toBe("ONE\nTWO\n");
});

it("merges every forked page", () => {
  const { shale, page, put } = withCommand();
  const base = put("Notes", "one\ntwo\n", [], { date: 1000 });
  put("Notes", "ONE\ntwo\n", [base], { date: 2000 });
  put("Notes", "one\nTWO\n", [base], { date: 3000 });
  shale(["merge", "--all"]);
  expect(page("Notes").text).toBe("ONE\nTWO\n");
});

it.each([
  [["create", "Notes"], "already exists"],
  [["commit", "Missing"], 'no wiki page named "Missing"'],
  [["commit", "Notes", "/no/such/file"], "Cannot read /no/such/file: no such file"],
  [["commit", "Notes", "-U", "zed"], 'no user "zed"'],
  [["export"], "Usage: shale wiki export PAGE [FILE]"],
])("refuses %j", (words, cause) => {
  const { shale, save } = withCommand();
  save("bob", "Notes", "text");
  expect(shale(words, "new")).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
});

it("imports files as people save them, and names those that it cannot", () => {
  const { shale, contents } = withCommand();
  const folder = folderOf({
    "Ops/Backup.MD": Buffer.from("\ufeffcafé\r\n", "utf16le"),
    "cafe\u0301.markdown": Buffer.from("caf\xe9\r", "latin1"),
    "Ops/Backup.txt": "A rival",
    "two  spaces.md": "x",
    "binary.md": Buffer.from([1, 0, 2]),
    "logo.png": "x",
    ".git/notes.md": "x",
  });
  const { status, stdout, stderr } = shale(["import", folder]);
  expect(contents()).toEqual(["Ops/Backup", "café"].map((name) => [name, "text/x-markdown", "café\n"]));
  expect([status, stdout]).toEqual([1, expect.stringContaining("Created 2 pages")]);
  expect(stderr).toMatch(/Backup.txt: .*already.*binary.md: .*not text.*two {2}spaces.md: .*two spaces/s);
  expect(shale(["import", folder]).stdout).toContain("left 2 unchanged");
});

it("exports any names inside the folder, in a form that it imports again", () => {
  const [from, to] = [withCommand(), withCommand()];
  const names = ["../up", "/root", "a", "A", "a.md/b", "a//b/", ".hidden", "50%25: <x>?", "..", "é"];
  for (const [index, name] of names.entries()) {
    from.save("bob", name, `Text ${index}`, undefined, { mimetype: index > 7 ? "text/plain" : "text/x-markdown" });
  }
  const parent = scratchFolder();
  from.shale(["export", "--all", join(parent, "out")]);
  expect(readdirSync(parent)).toEqual(["out"]);
  to.shale(["import", join(parent, "out")]);
  expect(to.contents()).toEqual(from.contents());
});

describeWith(["fossil"], "beside stock Fossil", () => {
  it.each([[["list"]], [["list", "--all", "-a"]], [["export", "b"]]])("prints the same for %j", (words) => {
    const { repo, shale, put } = withCommand();
    for (const [name, text] of Object.entries({ b: "text \n\n", C: "x", A: "x", Gone: "", "branch/trunk": "x" })) {
      put(name, text);
    }
    expect(shale(words).stdout).toBe(fossil(["wiki", ...words, "-R", repo.path]));
  });
});
