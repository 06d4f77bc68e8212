// Scenarios that must hold on any repository, whatever its age or settings.
import { execFile } from "node:child_process";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect } from "vitest";
import { write } from "../../src/repo/write.ts";
import { approveEdit, rejectEdit } from "../../src/wiki/approve.ts";
import { appendToPage, deletePage, restorePage, revertPage } from "../../src/wiki/edits.ts";
import { mergeAfterPush, mergeHiddenHeads } from "../../src/wiki/forks.ts";
import { mergeFork, saveToFork } from "../../src/wiki/own-forks.ts";
import { listPages } from "../../src/wiki/pages.ts";
import { renamePage } from "../../src/wiki/rename.ts";
import { fossil } from "./fossil.ts";
import { SHALE } from "./programs.ts";
import { scratchFolder } from "./scratch.ts";
import { cgiVariables, parseCgiReply, writeControlFile } from "./server.ts";
import { addUser, basicAuthorization } from "./site.ts";
import { testWiki } from "./wiki.ts";

const WRITERS = 16;

function run(program, words, env, input) {
  const running = promisify(execFile)(program, words, { env, encoding: "buffer" });
  running.child.stdin.end(input);
  return running;
}

/** Sixteen CGI processes each change their own paragraph of one version, while stock Fossil writes other pages. */
export async function expectSixteenEditsToLast(repo) {
  addUser(repo, "writer", "kf");
  const paragraphs = Array.from({ length: WRITERS }, (_, index) => `Paragraph ${index} as it was.`);
  const edited = paragraphs.map((paragraph) => paragraph.replace("as it was", "after its edit"));
  const base = testWiki(repo).save("writer", "Busy", paragraphs.join("\n\n")).page;
  const script = writeControlFile(join(scratchFolder(), "site.cgi"), `repository: ${repo.path}`);
  const headers = { authorization: basicAuthorization("writer"), "content-type": "application/json" };

  const saves = edited.map(async (paragraph, index) => {
    const body = JSON.stringify({
      title: "Busy",
      _csid: base.hash,
      text: paragraphs.with(index, paragraph).join("\n\n"),
    });
    const env = cgiVariables("/wiki/page", { method: "POST", headers, body });
    return parseCgiReply((await run(SHALE, [script], env, body)).stdout).status;
  });
  let isBusy = true;
  const statuses = Promise.all(saves).finally(() => {
    isBusy = false;
  });
  const stockPages = [];
  const env = { PATH: process.env.PATH, FOSSIL_HOME: dirname(script), USER: "alice" };
  while (isBusy) {
    const name = `Stock ${stockPages.length}`;
    // Fossil reads before it takes the write lock, so SQLite may turn it away at once. Then its user tries again.
    await run("fossil", ["wiki", "create", name, "-R", repo.path], env, name).then(
      () => stockPages.push(name),
      (error) => expect(String(error.stderr)).toMatch(/locked/),
    );
  }

  expect(await statuses).toEqual(edited.map(() => 200));
  expect(fossil(["wiki", "export", "Busy", "-R", repo.path])).toBe(`${edited.join("\n\n")}\n`);
  expect(stockPages).not.toEqual([]);
  expect(fossil(["wiki", "list", "-R", repo.path]).split("\n")).toEqual(expect.arrayContaining(stockPages));
}

/** Makes one of each kind of change that the wiki knows. */
export function writeEveryKind(repo) {
  addUser(repo, "writer", "kf");
  const { as, save, put, page } = testWiki(repo);
  const alice = as("alice");
  const base = save("alice", "Plan", "one\ntwo\nthree\nSee [a check-in](abcd1234).\n", undefined, {
    comment: "Start",
  }).page;
  const change = (from, to) => base.text.replace(from, to);
  save("writer", "Plan", change("one", "Uno"), base);
  save("alice", "Plan", change("one", "Eins"), base);
  saveToFork(as("writer"), { name: "Plan", text: change("three", "THREE"), base: base.hash });
  mergeFork(as("writer"), "fork/writer/Plan");
  put("Plan", `${base.text}hidden\n`, [base], { date: base.date + 1 });
  mergeHiddenHeads(alice, "Plan");
  appendToPage(alice, "Plan", "A remark");

  const old = save("alice", "Old", "first\n", undefined, { mimetype: "text/x-fossil-wiki" }).page;
  save("alice", "Old", "second\n", old);
  revertPage(alice, old.hash);
  deletePage(alice, "Old");
  const restored = restorePage(alice, "Old").page;
  save("alice", "Index", "See [[Old]].");
  write(repo, {}, (writer) => {
    const source = writer.addFile(Buffer.from("picture")).hash;
    writer.addArtifact({
      kind: "attachment",
      date: Date.now(),
      target: "Old",
      filename: "a.png",
      source,
      user: "alice",
    });
  });
  renamePage(alice, { from: "Old", to: "New [é] <name>", rewriteLinks: true });
  const late = put("Old", "first\nlate\n", [restored], { date: page("Old").date + 1 });
  write(repo, {}, (writer) => mergeAfterPush(writer, [late.rid]));

  repo.config.set("modreq-wiki", "1");
  const index = page("Index");
  const [good, bad] = ["Good", "Bad"].map((word) => save("writer", "Index", `${word}\n${index.text}`, index).page);
  save("alice", "Index", `${index.text}\nMeanwhile`, index);
  write(repo, {}, (writer) => {
    approveEdit(writer, good.rid);
    rejectEdit(writer, bad.rid);
  });
}

/** A clone that stock Fossil makes has the pages that Shale shows, with their texts. */
export function expectSameInClone(repo) {
  const { as, page } = testWiki(repo);
  const folder = scratchFolder();
  const [source, clone] = ["source.fossil", "clone.fossil"].map((name) => join(folder, name));
  repo.sql.run("VACUUM INTO ?", source);
  fossil(["rebuild", "--quiet", source]);
  fossil(["clone", "--quiet", `file://${source}`, clone]);
  const shown = listPages(as(undefined), { all: true }).filter(({ isDeleted }) => !isDeleted);
  expect(fossil(["wiki", "list", "-R", clone]).trim().split("\n").sort()).toEqual(shown.map(({ name }) => name).sort());
  for (const { name } of shown) {
    expect(fossil(["wiki", "export", name, "-R", clone]).replaceAll("\r", "")).toBe(`${page(name).text.trimEnd()}\n`);
  }
}
