import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { createRepository } from "../../../src/repo/create.ts";
import { withRepository } from "../../../src/repo/overview.ts";
import { saveUser } from "../../../src/repo/users.ts";
import { checkIn } from "../../support/history.ts";
import { memoryOf, workersOf } from "../../support/server.ts";
import { ratioRow } from "../report.ts";

const MB = 1024 * 1024;
const FILE_BYTES = MB / 8;

/** An empty repository of the same project, to which anyone may push. */
function emptyTarget(folder, source, name) {
  const projectCode = withRepository(source, (repo) => repo.config.projectCode);
  const repo = createRepository(join(folder, `${name}.fossil`), { admin: "alice", projectCode });
  saveUser(repo, { login: "nobody", capabilities: "gio", secret: "", info: "" });
  repo.config.set("backoffice-disable", "1");
  repo.close();
  return repo.path;
}

function client(bench, ...words) {
  return [
    "env",
    ...Object.entries(bench.fossilEnvironment).map((pair) => pair.join("=")),
    "fossil",
    ...words,
    "--once",
  ];
}

function countArtifacts(path) {
  return withRepository(path, ({ sql }) => sql.value("SELECT count(*) FROM blob WHERE size >= 0"));
}

function requireAll(source, copies) {
  if (copies.some((copy) => countArtifacts(copy) < countArtifacts(source))) {
    throw new Error("Not every artifact arrived.");
  }
}

/** The worker's peak memory over a push of so many megabytes that do not compress, and a clone of them. */
async function peakMemory(bench, megabytes) {
  const source = createRepository(join(bench.folder(), "source.fossil"), { admin: "alice" });
  for (let size = 0; size < megabytes; size++) {
    const names = Array.from({ length: MB / FILE_BYTES }, (_, index) => `${size}/${index}.bin`);
    checkIn(source, { files: Object.fromEntries(names.map((name) => [name, randomBytes(FILE_BYTES)])) });
  }
  source.close();
  const server = await bench.startShale([emptyTarget(bench.folder(), source.path, "target"), "--workers", "1"]);
  const copy = join(bench.folder(), "clone.fossil");
  bench.fossil(["push", server.url, "--once", "-R", source.path, "--user", "alice"]);
  bench.fossil(["clone", server.url, copy, "--once", "--no-open", "--nocompress"]);
  requireAll(source.path, [copy]);
  return memoryOf(workersOf(server)[0], "VmHWM");
}

export const measures = {
  /** The times are the client's, from start to end, so a clone's include the client's own rebuild. */
  async sync(bench) {
    const { path } = bench.sample;
    const turnsOf = (count) => Array.from({ length: bench.isShort ? 2 : count }, (_, turn) => `turn${turn}`);
    // The two sides of a clone differ by less than one clone does from the next, so it takes many to tell them apart.
    const [pushTurns, cloneTurns] = [turnsOf(5), turnsOf(101)];
    const sides = [];
    for (const start of [(args) => bench.startShale(args), (args) => bench.startFossil(args)]) {
      const [targets, clones] = [bench.folder(), bench.folder()];
      const filled = pushTurns.map((turn) => emptyTarget(targets, path, turn));
      const copies = cloneTurns.map((turn) => join(clones, `${turn}.fossil`));
      const [source, target] = [await start([bench.copy()]), await start([targets])];
      sides.push({
        results: [...filled, ...copies],
        clone: copies.map((copy) => client(bench, "clone", source.url, copy, "--no-open")),
        push: pushTurns.map((turn) =>
          client(bench, "push", `${target.url}/${turn}`, "-R", bench.copy(), "--user", "nobody"),
        ),
      });
    }
    const rows = ["clone", "push"].map((command) => {
      const [shale, peer] = bench.compare(...sides.map((side) => side[command]));
      return ratioRow(`fossil ${command}, the whole repository`, { shale, peer, unit: "ms", atMost: 1 });
    });
    requireAll(
      path,
      sides.flatMap(({ results }) => results),
    );
    return rows;
  },

  async "sync-memory"(bench) {
    const [small, large] = bench.isShort ? [30, 120] : [50, 500];
    const [peer, shale] = [await peakMemory(bench, small), await peakMemory(bench, large)];
    const title = `Peak memory of a worker over a push and a clone of ${large} MB`;
    return [ratioRow(title, { shale, peer, peerName: `${small} MB`, unit: "MB", atMost: 1.5 })];
  },
};
