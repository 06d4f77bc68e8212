// `npm run bench`: Shale and stock Fossil side by side. Each file in measures/ exports `measures`, an object of
// functions by name. One takes a `Bench` and returns rows made by report.ts.
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism, cpus, loadavg } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { Bench } from "./bench.ts";
import { formatTable } from "./report.ts";

// The source loads large packages with `require`, which the executable and vitest both provide.
globalThis.require = createRequire(import.meta.url);

const FOLDER = join(import.meta.dirname, "measures");

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string" },
    short: { type: "boolean" },
    cpu: { type: "boolean" },
    help: { type: "boolean" },
  },
});
const files = await Promise.all(readdirSync(FOLDER).map((name) => import(join(FOLDER, name))));
const measures = Object.assign({}, ...files.map((file) => file.measures));
const chosen = values.only?.split(",") ?? Object.keys(measures);
const unknown = chosen.filter((name) => !(name in measures));

if (values.help || unknown.length > 0) {
  console.log(`Usage: npm run bench -- [REPOSITORY] [--only NAME,NAME] [--short] [--cpu]

Works on copies of the repository, or on one that it makes. Run "npm run build" first.

  --only    Any of: ${Object.keys(measures).join(", ")}
  --short   Seconds and not minutes: enough to try a change, too little to publish
  --cpu     Time commands by the CPU that they use, which a busy machine disturbs less`);
  process.exit(values.help ? 0 : 1);
}

const given = positionals[0] && resolve(process.env.INIT_CWD ?? ".", positionals[0]);
const load = loadavg()[0];
const rows = [];
const failures = [];
const bench = new Bench(given, { isShort: values.short, byCpu: values.cpu });
for (const name of chosen) {
  console.error(`Measuring ${name}`);
  try {
    rows.push(...[await measures[name](bench)].flat());
  } catch (error) {
    failures.push(`${name} failed: ${error.stack}`);
  } finally {
    await bench.stopServers();
  }
}

const notes = [
  `${given ? basename(given) : "A generated repository"} on ${availableParallelism()} cores of ${cpus()[0]?.model}.`,
  `Node ${process.versions.node}, Fossil ${/\d[\d.]+/.exec(bench.fossil(["version"]))}.`,
  `Load average at the start: ${load.toFixed(1)}.`,
  ...(values.short ? ["A short run."] : []),
  ...(values.cpu ? ["Commands are timed by CPU."] : []),
];
console.log([notes.join(" "), formatTable(rows), ...failures].join("\n\n"));
process.exitCode = failures.length > 0 ? 1 : 0;
