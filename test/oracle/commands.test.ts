// `init`, `publish` and `user` write files that stock Fossil opens, rebuilds unchanged and commits on top of.
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { withRepository } from "../../src/repo/overview.ts";
import { findUser } from "../../src/repo/users.ts";
import { runShale, shale } from "../support/command.ts";
import { fossil } from "../support/fossil.ts";
import { expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { hashesIn } from "../support/sync.ts";

const MAKERS = {
  "shale init": (path) => shale(["init", path]),
  "shale init --sha1": (path) => shale(["init", path, "--sha1"]),
  "shale init --empty": (path) => shale(["init", path, "--empty"]),
  "fossil init": (path) => fossil(["init", path]),
};

function made(maker = "shale init") {
  const path = join(scratchFolder(), "site.fossil");
  MAKERS[maker](path);
  return path;
}

function fill(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function checkOut(path) {
  const cwd = scratchFolder();
  fossil(["open", path], { cwd });
  return cwd;
}

const filesAt = (path, version = "trunk") => fossil(["ls", "-r", version, "-R", path]).split("\n").filter(Boolean);
const secretOf = (path, login) => withRepository(path, (repo) => findUser(repo, login).secret);

/** Stock Fossil stores the same hash when it is given that password. */
function expectPassword(path, login, password) {
  const ours = secretOf(path, login);
  fossil(["user", "password", login, password, "-R", path]);
  expect(secretOf(path, login)).toBe(ours);
}

describeWith(["fossil"], "the commands that write a repository", () => {
  it.each(Object.keys(MAKERS))("take turns with stock Fossil after %s", (maker) => {
    const path = made(maker);
    const files = { "index.md": "# Home\r\n", "a b/é.bin": Buffer.from([0, 255]), empty: "", "run.sh": "true\n" };
    const folder = fill(scratchFolder(), files);
    chmodSync(join(folder, "run.sh"), 0o755);
    const digits = maker.endsWith("sha1") ? 40 : 64;
    expect(shale(["publish", folder, "-R", path])).toMatch(new RegExp(`New_Version: [0-9a-f]{${digits}}\n$`));
    expectSound(path);

    const cwd = checkOut(path);
    for (const [name, content] of Object.entries(files)) {
      expect(readFileSync(join(cwd, name))).toEqual(Buffer.from(content));
    }
    expect(statSync(join(cwd, "run.sh")).mode & 0o100).toBe(0o100);
    fill(cwd, { "run.sh": "false\n" });
    fossil(["commit", "-m", "From stock Fossil"], { cwd });

    // With no -R, inside the checkout.
    shale(["publish", fill(scratchFolder(), { "more.md": "More" }), "-m", "Two\nlines"], { cwd });
    fossil(["update"], { cwd });
    expect(["run.sh", "more.md"].map((name) => readFileSync(join(cwd, name), "utf8"))).toEqual(["false\n", "More"]);
    expectSound(path);
  });

  describe("init", () => {
    it("names the project and its setup user, whose password it prints", () => {
      const path = join(scratchFolder(), "new.fossil");
      const output = shale(["init", path, "-A", "zoë", "--project-name", "It's <new>"]);
      expect(fossil(["info", "-R", path])).toContain("It's <new>");
      expect(fossil(["user", "capabilities", "zoë", "-R", path])).toBe("s\n");
      expectPassword(path, "zoë", /password is "(.*)"/.exec(output)[1]);
      expectSound(path);
    });

    it("never overwrites a file, and makes none when it refuses", () => {
      const folder = fill(scratchFolder(), { taken: "Mine" });
      const init = (name, ...words) => runShale(["init", join(folder, name), ...words]).stderr;
      expect(init("taken")).toContain("already exists");
      expect(init("none/new")).toContain("its folder does not exist");
      expect(init("new", "-A", "nobody")).toContain("name of a role");
      expect(init("new", "--project-code", "abc")).toContain("40 hex digits");
      expect([readFileSync(join(folder, "taken"), "utf8"), existsSync(join(folder, "new"))]).toEqual(["Mine", false]);
    });
  });

  describe("publish", () => {
    it("writes nothing for a dry run, nor when nothing has changed", () => {
      const [path, folder] = [made(), fill(scratchFolder(), { a: "1" })];
      const empty = hashesIn(path);
      expect(shale(["publish", folder, "-R", path, "-n"])).toMatch(/^ADDED +a\nDry run/);
      expect(hashesIn(path)).toEqual(empty);
      shale(["publish", folder, "-R", path]);
      const published = hashesIn(path);
      expect(shale(["publish", folder, "-R", path])).toBe("Nothing has changed.\n");
      expect(hashesIn(path)).toEqual(published);
    });

    it("deletes only on request and only in its own folder, on the branch and with the tag that it is given", () => {
      const [path, folder] = [made(), fill(scratchFolder(), { a: "1", b: "2" })];
      const publish = (...words) => shale(["publish", folder, "-R", path, ...words]);
      publish();
      publish("--into", "docs");
      rmSync(join(folder, "b"));
      publish("--into", "docs");
      publish("--into", "docs", "--delete", "--branch", "next", "--tag", "v2");
      expect(filesAt(path)).toEqual(["a", "b", "docs/a", "docs/b"]);
      expect([filesAt(path, "next"), filesAt(path, "v2")]).toEqual(Array(2).fill(["a", "b", "docs/a"]));
      expectSound(path);
    });

    it("leaves out dot files, links, ignored files, and the repository with its caches", () => {
      const path = made();
      const others = ["site.fossil.shale-cache", "site.fossil.shale-cache-replies", ".env", "b.tmp", "kept.md"];
      const folder = fill(dirname(path), Object.fromEntries(others.map((name) => [name, name])));
      symlinkSync("kept.md", join(folder, "link"));
      fossil(["settings", "ignore-glob", "*.tmp", "-R", path]);
      expect(shale(["publish", folder, "-R", path])).toMatch(/SKIPPED +link/);
      expect(filesAt(path)).toEqual(["kept.md"]);
    });

    it("checks nothing in if one file or the author is refused", () => {
      const path = made();
      const before = hashesIn(path);
      const folder = fill(scratchFolder(), { a: "1", manifest: fossil(["artifact", "tip", "-R", path]) });
      expect(runShale(["publish", folder, "-R", path]).stderr).toContain("manifest: The file is itself a Fossil");
      expect(runShale(["publish", folder, "-R", path, "-U", "zed"]).stderr).toContain('no user "zed"');
      expect(runShale(["publish", join(folder, "none"), "-R", path]).stderr).toContain("Cannot read");
      expect(hashesIn(path)).toEqual(before);
    });
  });

  describe("user", () => {
    it("adds and changes users as stock Fossil reads them", () => {
      const path = made("fossil init");
      const user = (words, input) => shale(["user", ...words, "-R", path], { input });
      user(["new", "o'neil", "<on@example.org>"], "pass wörd\r\n");
      expectPassword(path, "o'neil", "pass wörd");
      user(["password", "o'neil", "0123"]);
      expectPassword(path, "o'neil", "0123");
      user(["capabilities", "o'neil", "vk"]);
      user(["default", "o'neil"]);
      for (const words of [["list"], ["capabilities", "o'neil"], ["default"]]) {
        expect(user(words)).toBe(fossil(["user", ...words, "-R", path]));
      }
      expect([user(["capabilities", "o'neil"]), user(["contact", "o'neil"])]).toEqual(["vk\n", "<on@example.org>\n"]);
      expect(user(["capabilities", "o'neil", ""])).toBe("\n");
      expectSound(path);
    });

    it.each([
      [["new", "alice", "", "word"], "already exists"],
      [["new", "two\nlines", "", "word"], "control character"],
      [["password", "alice"], "password is empty"],
      [["password", "zed", "word"], 'no user "zed"'],
      [["capabilities", "alice", "o!"], '"!" is not a capability'],
      [["remove", "alice"], "Name a subcommand"],
    ])("refuses %j, and changes nothing", (words, cause) => {
      const path = made();
      const before = readFileSync(path);
      expect(runShale(["user", ...words, "-R", path])).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(cause),
      });
      expect(readFileSync(path).equals(before)).toBe(true);
    });
  });
});
