// What the wiki stores must open in every later release, and mirrors of different releases must make the same merges.
// So the artifacts here are spelt out, as docs/merging.md and docs/modules.md give them. Never change one.
import { createHash } from "node:crypto";
import { afterEach, expect, it, vi } from "vitest";
import { RecordStore } from "../../src/modules/records/store.ts";
import { write } from "../../src/repo/write.ts";
import { mergeHiddenHeads } from "../../src/wiki/forks.ts";
import { followPointers, recidOf } from "../../src/wiki/lineage.ts";
import { parseClashes } from "../../src/wiki/merge/clashes.ts";
import { forkName, parseForkName } from "../../src/wiki/names.ts";
import { requirePage } from "../../src/wiki/pages.ts";
import { renamePage } from "../../src/wiki/rename.ts";
import { testWiki } from "../support/wiki.ts";

function artifact(...cards) {
  const body = `${cards.join("\n")}\n`;
  const text = `${body}Z ${createHash("md5").update(body).digest("hex")}\n`;
  return { text, hash: createHash("sha3-256").update(text).digest("hex") };
}

const textCard = (text) => `W ${Buffer.byteLength(text)}\n${text}`;

function wikiWith(...artifacts) {
  const wiki = testWiki();
  write(wiki.repo, {}, ({ intake, indexer }) => {
    for (const { hash, text } of artifacts) {
      intake.addWhole(hash, Buffer.from(text), false);
    }
    indexer.finish();
  });
  return wiki;
}

afterEach(() => vi.useRealTimers());

const MARKDOWN = "N text/x-markdown";
const BASE = artifact(
  "D 2026-03-01T11:00:00.000",
  "L Plan",
  MARKDOWN,
  "U ann",
  textCard("Intro.\n\nOn Monday.\n\nEnd.\n"),
);
const edit = (date, user, text) =>
  artifact(`D ${date}`, "L Plan", MARKDOWN, `P ${BASE.hash}`, `U ${user}`, textCard(text));
const ANN = edit("2026-03-01T12:00:00.000", "ann", "Short intro.\n\nOn Tuesday.\n\nEnd.\nBy Ann.\n");
const BEN = edit("2026-03-01T12:01:00.000", "ben", "Intro!\n\nOn Friday.\n\nEnd.\nBy Ben.\n");

const CLASH = `
(( Clash: written by ann, 2026-03-01 12:00:00 UTC ))

On Tuesday.

(( Clash: written by ben, 2026-03-01 12:01:00 UTC ))

On Friday.

(( End of clash ))

`;

it("makes this very merge from these two heads", () => {
  const { repo, as } = wikiWith(BASE, ANN, BEN);
  const text = `Short intro!\n\n${CLASH}\nEnd.\nBy Ann.\nBy Ben.\n`;
  const merge = artifact(
    "D 2026-03-01T12:01:00.001",
    "L Plan",
    MARKDOWN,
    `P ${ANN.hash} ${BEN.hash}`,
    "U ben",
    textCard(text),
  );
  const { hash } = mergeHiddenHeads(as("alice"), "Plan").page;
  expect([String(repo.blobs.read(hash)), hash]).toEqual([merge.text, merge.hash]);
});

it("reads a clash", () => {
  const passages = [
    { user: "ann", date: Date.UTC(2026, 2, 1, 12), text: "On Tuesday.\n" },
    { user: "ben", date: Date.UTC(2026, 2, 1, 12, 1), text: "On Friday.\n" },
  ];
  expect(parseClashes(`Before.\n${CLASH}After.\n`)).toEqual(["Before.\n", { passages }, "After.\n"]);
});

const RENAMED_ON = "D 2026-03-02T09:00:00.000";
const renaming = (comment, name, text) =>
  artifact(`C Rename\\s${comment}`, RENAMED_ON, `L ${name}`, MARKDOWN, `P ${BASE.hash}`, "U bob", textCard(text));
const RENAMED = renaming("from\\sPlan", "New\\splan", "Intro.\n\nOn Monday.\n\nEnd.\n");
const POINTER = renaming("to\\sNew\\splan", "Plan", "This page has moved to [New plan](/wiki?name=New+plan).\n");
const POINTER_TAG = artifact(RENAMED_ON, `T +renamed-to ${POINTER.hash} New\\splan`, "U bob");

it("follows a rename", () => {
  const reader = wikiWith(BASE, RENAMED, POINTER, POINTER_TAG).as("bob");
  const page = followPointers(reader, requirePage(reader, "Plan"));
  expect([page.hash, recidOf(reader, page)]).toEqual([RENAMED.hash, BASE.hash]);
});

it("writes a rename", () => {
  const { repo, as } = wikiWith(BASE);
  vi.setSystemTime(Date.UTC(2026, 2, 2, 9));
  renamePage(as("bob"), { from: "Plan", to: "New plan" });
  const written = repo.sql.column("SELECT uuid FROM blob ORDER BY rid").map((hash) => String(repo.blobs.read(hash)));
  expect(written).toEqual([BASE, RENAMED, POINTER, POINTER_TAG].map(({ text }) => text));
});

it("names an author's fork", () => {
  expect(forkName("a/b%c", "Ops/Backup")).toBe("fork/a%2Fb%25c/Ops/Backup");
  expect(parseForkName("fork/a%2Fb%25c/Ops/Backup")).toEqual({ login: "a/b%c", page: "Ops/Backup" });
});

it("reads a record, and merges two changes to it into this very text", () => {
  const recordText = (votes, changed) => `{
  "format": 1,
  "created": 1000,
  "values": {
    "title": "Paint",
    "votes": ${votes}
  },
  "changed": {
    "title": 1000,
    "votes": ${changed}
  }
}
`;
  const version = (second, text, ...parents) =>
    artifact(
      `D 2026-03-01T12:00:0${second}.000`,
      "L record/task/00ff",
      "N text/plain",
      ...parents,
      "U ann",
      textCard(text),
    );
  const first = version(0, recordText(1, 1000));
  const { repo, page } = wikiWith(first, version(1, recordText(2, 2000), `P ${first.hash}`));
  const fields = { title: { type: "string" }, votes: { type: "number", merge: "sum" } };
  const tasks = new RecordStore(repo, { sender: {}, user: "bob" }, "task", fields);
  expect(tasks.get("00ff").values).toEqual({ title: "Paint", votes: 2 });
  vi.setSystemTime(1_800_000_000_000);
  tasks.update("00ff", first.hash, { votes: 5 });
  expect(page("record/task/00ff", "alice").text).toBe(recordText(6, 1_800_000_000_000));
});
