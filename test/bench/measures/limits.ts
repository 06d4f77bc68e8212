// What it costs to pass each limit, and how cost grows below it. Every figure comes from a worker of its own.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text as readText } from "node:stream/consumers";
import { compress, decompress } from "../../../src/format/compress.ts";
import * as limits from "../../../src/format/limits.ts";
import { FOSSIL_WIKI, MARKDOWN, PLAIN_TEXT } from "../../../src/format/markup-type.ts";
import { createRepository } from "../../../src/repo/create.ts";
import { saveUser } from "../../../src/repo/users.ts";
import { addDeltaChain } from "../../support/delta-chain.ts";
import { addArtifact } from "../../support/history.ts";
import { memoryOf, workersOf } from "../../support/server.ts";
import { limitRow, median, ratioRow } from "../report.ts";
import { markdownPage } from "../sample.ts";

const KB = 1024;
const MB = 1024 * KB;
const SYNC_TYPE = "application/x-fossil";
const REFUSAL = { ms: 1000, MB: 150 };
/** The refusal of an upload comes once it has been read. */
const UPLOAD_REFUSAL = { ms: 1000, MB: 350 };
const WORST_TEXT = { ms: 10_000, MB: 1000 };
/** For ten times the size. Most of a worker's memory does not depend on the request. */
const GROWTH = { ms: 12, MB: 2 };

const fill = (unit, bytes) => unit.repeat(Math.floor(bytes / unit.length));
const addPage = (repo, text, fields) => addArtifact(repo, { kind: "wiki", name: "P", text, ...fields });

/** A server on a new repository in which anyone may write. `prepare(repo)` fills it, and its result is `made`. */
async function startSite(bench, prepare) {
  const repo = createRepository(join(bench.folder(), "site.fossil"), { admin: "alice" });
  saveUser(repo, { login: "nobody", capabilities: "bfghijko", secret: "", info: "" });
  const made = prepare?.(repo);
  repo.close();
  const server = await bench.startShale([repo.path, "--workers", "1"]);
  const { url } = server;
  await bench.visit(url, ["/wcontent"]);

  async function ask(path, body, type) {
    const headers = { origin: url, ...(type && { "content-type": type }) };
    const reply = await fetch(url + path, { method: body === undefined ? "GET" : "POST", body, headers });
    const bytes = Buffer.from(await reply.arrayBuffer());
    return `${reply.status} ${type === SYNC_TYPE ? decompress(bytes) : bytes}`;
  }

  function attach(bytes) {
    const form = new FormData();
    form.set("f", new Blob([bytes]), "file.bin");
    return ask("/editor/attach?page=P", form);
  }

  const save = (record) => ask("/wiki/page", JSON.stringify({ title: "P", ...record }), "application/json");
  const [worker] = workersOf(server);
  const clock = bench.byCpu ? () => runningTimeOf(worker) : () => performance.now();
  return { url, made, ask, attach, save, clock, peak: () => memoryOf(worker, "VmHWM"), stop: server.stop };
}

/** In milliseconds, of the main thread. */
function runningTimeOf(pid) {
  return Number.parseInt(readFileSync(`/proc/${pid}/schedstat`, "utf8"), 10) / 1e6;
}

/** In milliseconds. The reply, which starts with its status, must be the expected one. */
async function timed({ clock }, send, expected) {
  const start = clock();
  const reply = await send();
  const time = clock() - start;
  if (!expected.test(reply)) {
    throw new Error(`Expected ${expected}, and got: ${reply.slice(0, 300)}`);
  }
  return time;
}

async function announceBody(url, bytes) {
  const sent = request(`${url}/wiki/page`, { method: "POST", headers: { "content-length": bytes } });
  sent.on("error", () => {}).flushHeaders();
  const [reply] = await once(sent, "response");
  return `${reply.statusCode} ${await readText(reply)}`;
}

function claimingSize(bytes) {
  const packed = compress(Buffer.alloc(64 * MB));
  packed.writeUInt32BE(bytes);
  return packed;
}

const logIn = ({ ask }) => ask("/login", new URLSearchParams({ u: "alice", p: "wrong" }));
const view = ({ ask }) => ask("/wiki?name=P");

const PAST_LIMITS = {
  "a request's body": { send: ({ url }) => announceBody(url, limits.MAX_REQUEST_BYTES + 1), expected: /^413/ },
  "a form's fields": {
    send: ({ ask }) => ask("/login", fill("a&", 8 * MB), "application/x-www-form-urlencoded"),
    expected: /^413/,
  },
  "JSON values": { send: ({ ask }) => ask("/wiki/page", fill("[{},", 8 * MB), "application/json"), expected: /^413/ },
  "a page": { send: ({ save }) => save({ text: "x".repeat(limits.MAX_PAGE_BYTES + 1) }), expected: /^413/ },
  "an attachment": {
    send: ({ attach }) => attach(Buffer.alloc(limits.MAX_ATTACHMENT_BYTES + 1)),
    expected: /^413/,
    caps: UPLOAD_REFUSAL,
  },
  "markup nesting": {
    prepare: (repo) => addPage(repo, `${"> ".repeat(5000)}deep`, { mimetype: MARKDOWN }),
    send: view,
    expected: /^200.*nests more than/s,
  },
  "the inflated size": {
    prepare: () => claimingSize(limits.MAX_INFLATED_BYTES + 1),
    send: ({ ask, made }) => ask("/xfer", made, SYNC_TYPE),
    expected: /^200 .*error .*inflates/s,
  },
  "a delta chain": {
    prepare: (repo) => addDeltaChain(repo, limits.MAX_DELTA_CHAIN + 1),
    send: ({ ask, made }) => ask(`/raw/${made}`),
    expected: /^500.*chain of deltas/s,
  },
  "a cycle of deltas": {
    prepare: (repo) => addDeltaChain(repo, 10, { isCircular: true }),
    send: ({ ask, made }) => ask(`/raw/${made}`),
    expected: /^500.*chain of deltas/s,
  },
  "TH1 steps": {
    prepare: (repo) => repo.config.set("header", '<th1>if {$current_page eq "timeline"} {for {} 1 {} {}}</th1>'),
    send: ({ ask }) => ask("/timeline"),
    expected: /took more than \d+ steps/,
  },
  "a diff's size": {
    prepare: (repo) => addPage(repo, fill("line\n", limits.MAX_DIFF_BYTES + KB)),
    send: ({ ask }) => ask("/wdiff?name=P"),
    expected: /too large to compare/,
  },
  "failed logins": {
    async before(site) {
      for (let failures = 0; failures < limits.MAX_FAILED_LOGINS_PER_NAME; failures++) {
        await logIn(site);
      }
    },
    send: logIn,
    expected: /^429/,
  },
};

const LARGEST = limits.MAX_PAGE_BYTES - 8 * KB;
const viewing = (mimetype, makeText) => ({
  prepare: (repo) => addPage(repo, makeText(), { mimetype }),
  send: view,
  expected: /^200/,
});
const coinLines = () => Array.from(randomBytes(LARGEST / 2), (byte) => (byte < 128 ? "a\n" : "b\n")).join("");

/** The slowest texts that are known, at the largest size that can be saved. */
const WORST_TEXTS = {
  "tags that slow the sanitiser": viewing(MARKDOWN, () => fill("<div><svg></div>", LARGEST)),
  "a million footnotes": viewing(MARKDOWN, () => `${fill("[^a] ", LARGEST)}\n\n[^a]: Note.`),
  "a million links": viewing(FOSSIL_WIKI, () => fill("[a]", LARGEST)),
  "500 tables of 20,000 headings": viewing(FOSSIL_WIKI, () => "{{toc}}".repeat(500) + "<h2>a</h2>".repeat(20_000)),
  "a merge of two million alike lines": {
    prepare(repo) {
      const { hash } = addPage(repo, coinLines(), { date: 1000 });
      addPage(repo, coinLines(), { date: 2000, parents: [hash] });
      return { _csid: hash, text: coinLines() };
    },
    send: ({ save, made }) => save(made),
    expected: /^200/,
  },
};

const WIKI_SECTION = `<h2>A part</h2>\n\n${fill("Some <b>words</b> of a paragraph that go on for a line or so. ", 400)}
[Other page] and [https://example.org|a site].\n\n  *  One item\n  *  Another\n\n<verbatim>\ncode\n</verbatim>\n`;

const pageIn = (mimetype, unit) => ({
  usual: 20 * KB,
  prepare: (repo, size, name) => addPage(repo, `${name}\n\n${fill(unit, size)}`, { name, mimetype }),
  send: ({ ask }, name) => ask(`/wiki?name=${name}`),
  expected: /^200(?!.*shown as plain text)/s,
});

/** `prepare(repo, size, name)` makes one thing, which `send(site, name, made)` asks for once. */
const BELOW_LIMITS = {
  "a Markdown page of 200 kB": pageIn(MARKDOWN, markdownPage(1)),
  "a wiki markup page of 200 kB": pageIn(FOSSIL_WIKI, WIKI_SECTION),
  "a plain text page of 200 kB": pageIn(PLAIN_TEXT, markdownPage(1)),
  "an attachment of 5 MB": {
    usual: 512 * KB,
    prepare: (_repo, size) => randomBytes(size),
    send: ({ attach }, _name, bytes) => attach(bytes),
    expected: /^200/,
  },
  "a diff of 10,000 lines": {
    usual: 1000,
    prepare(repo, size, name) {
      const lines = Array.from({ length: size }, (_, at) => (at % 2 ? "" : `Line ${at} of ${name} has some words.`));
      const { hash } = addPage(repo, lines.join("\n"), { name, date: 1000 });
      const changed = lines.map((line, at) => (at % 20 ? line : line.replace("some", "other")));
      addPage(repo, changed.join("\n"), { name, date: 2000, parents: [hash] });
    },
    send: ({ ask }, name) => ask(`/wdiff?name=${name}`),
    expected: /^200.*other/s,
  },
  "a chain of 1,000 deltas": {
    usual: 100,
    prepare: (repo, size, name) => addDeltaChain(repo, size, { text: name + markdownPage(1) }),
    send: ({ ask }, _name, hash) => ask(`/raw/${hash}`),
    expected: /^200/,
  },
};

async function capped(bench, title, { prepare, before, send, expected }, caps) {
  const site = await startSite(bench, prepare);
  await before?.(site);
  const figures = { ms: await timed(site, () => send(site), expected), MB: site.peak() };
  await site.stop();
  return Object.entries(figures).map(([unit, shale]) => limitRow(title, { shale, unit, atMost: caps[unit] }));
}

async function growth(bench, title, { usual, prepare, send, expected }) {
  const names = Array.from({ length: bench.isShort ? 7 : 21 }, (_, index) => `P${index}`);
  async function figuresAt(size) {
    const site = await startSite(bench, (repo) => names.map((name) => prepare(repo, size, name)));
    const times = [];
    for (const [index, name] of names.entries()) {
      times.push(await timed(site, () => send(site, name, site.made[index]), expected));
    }
    const figures = { ms: median(times), MB: site.peak() };
    await site.stop();
    return figures;
  }
  const [small, large] = [await figuresAt(usual), await figuresAt(10 * usual)];
  return Object.entries(GROWTH).map(([unit, atMost]) =>
    ratioRow(title, { shale: large[unit], peer: small[unit], peerName: "a tenth of that", unit, atMost }),
  );
}

export const measures = {
  async limits(bench) {
    const rows = [];
    for (const [name, trial] of Object.entries(PAST_LIMITS)) {
      rows.push(...(await capped(bench, `Past the limit: ${name}`, trial, trial.caps ?? REFUSAL)));
    }
    for (const [name, trial] of Object.entries(BELOW_LIMITS)) {
      rows.push(...(await growth(bench, `Below the limit: ${name}`, trial)));
    }
    for (const [name, trial] of Object.entries(WORST_TEXTS)) {
      rows.push(...(await capped(bench, `A page made to be slow: ${name}`, trial, WORST_TEXT)));
    }
    return rows;
  },
};
