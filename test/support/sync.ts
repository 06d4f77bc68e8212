import { join } from "node:path";
import { hashPassword } from "../../src/auth/password.ts";
import { digest } from "../../src/format/hash.ts";
import { createRepository } from "../../src/repo/create.ts";
import { withRepository } from "../../src/repo/overview.ts";
import { write } from "../../src/repo/write.ts";
import { readMessage } from "../../src/sync/message.ts";
import { startFossil, tryFossil } from "./fossil.ts";
import { addRandomHistory, seeded } from "./random-history.ts";
import { scratchFolder } from "./scratch.ts";
import { addUser, newRepository, PASSWORD } from "./site.ts";

/** A client that never stops asking would otherwise block the test beyond its own time limit. */
const PATIENCE_MS = 300_000;

export function withLogin(url, login, password = PASSWORD) {
  return url.replace("//", `//${login}:${encodeURIComponent(password)}@`);
}

/** Runs stock Fossil as a client, and throws all that it prints if that includes an error. */
export function runClient(args) {
  return requireSuccess(tryFossil(args, { input: "", timeout: PATIENCE_MS }));
}

/** The same, for a test that must go on working meanwhile. */
export async function startClient(args) {
  const { input, ended } = startFossil(args, { timeout: PATIENCE_MS });
  input.end();
  return requireSuccess(await ended);
}

/** The client's exit status is 0 after most errors. */
function requireSuccess({ failed, output }) {
  if (failed || /\bError: |server (says|did not)/.test(output)) {
    throw new Error(output);
  }
  return output;
}

/** Clones with stock Fossil, and returns the new file's path. */
export function clone(url, ...options) {
  const path = join(scratchFolder(), "clone.fossil");
  runClient(["clone", "--once", "--no-open", ...options, url, path]);
  return path;
}

/** Runs `fossil pull`, `push` or `sync`. It throws what the client prints if that is an error. */
export function transfer(command, path, url, ...options) {
  return runClient([command, url, "--once", "-R", path, ...options]);
}

/** A repository of the same project with no artifacts, in which alice may do anything. */
export function emptyMirror(source, path = join(scratchFolder(), "mirror.fossil")) {
  const projectCode = withRepository(source, (repo) => repo.config.projectCode);
  const mirror = createRepository(path, { admin: "alice", projectCode });
  addUser(mirror, "alice", "sxy");
  return mirror;
}

/** A repository that holds a random history in shuffled order, and so pushes it in that order, a little at a time. */
export function shuffledHistory(seed, steps) {
  const ordered = newRepository();
  addRandomHistory(ordered, seed, steps, { keepsOrder: true });
  const shuffled = emptyMirror(ordered.path);
  write(shuffled, {}, ({ intake, indexer, store }) => {
    for (const hash of seeded(seed).shuffle(hashesIn(ordered.path))) {
      store.markUnsent(intake.addWhole(hash, ordered.blobs.read(hash), false).rid);
    }
    indexer.finish();
  });
  shuffled.sql.run("DELETE FROM unsent WHERE rid > 10");
  shuffled.config.set("max-upload", "15000");
  return shuffled;
}

/** The hashes of the artifacts whose content is there, but for clusters, which any server may add. */
export function hashesIn(path) {
  const clusters = "SELECT rid FROM tagxref JOIN tag USING (tagid) WHERE tagname = 'cluster'";
  return withRepository(path, ({ sql }) =>
    sql.column(`SELECT uuid FROM blob WHERE size >= 0 AND rid NOT IN (${clusters}) ORDER BY uuid`),
  );
}

/** A message of lines and payloads, signed if there is a login. */
export function messageOf(repo, parts, login) {
  const pieces = ["pragma client-version 22100", ...parts].map((part) =>
    typeof part === "string" ? `${part}\n` : part,
  );
  const body = Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  const nonce = digest("sha1", body);
  const signature = login && digest("sha1", nonce + hashPassword(repo, login, PASSWORD));
  return Buffer.concat([Buffer.from(login ? `login ${login} ${nonce} ${signature}\n` : ""), body]);
}

/** Sends one plain message to a `testSite`. Gives the reply's `text`, and its cards as `lines`. */
export async function exchange(site, parts, login) {
  const reply = await site.send("", "application/x-fossil-debug", messageOf(site.repo, parts, login));
  const lines = [...readMessage(reply.bytes)].map(({ name, args }) => [name, ...args].join(" ").replaceAll("\\s", " "));
  return { text: reply.text, lines: lines.filter((line) => !line.startsWith("pragma server-version")) };
}
