import { digest } from "../../src/format/hash.ts";
import { commit } from "../../src/repo/commit.ts";
import { filesOf } from "../../src/repo/files.ts";
import { write } from "../../src/repo/write.ts";

const START = Date.parse("2020-01-01T00:00:00Z");
const USERS = ["alice", "bob", "zoë o'neil"];
const PAGES = ["Home", "Ops/Backup", "Café <1>"];
const PATHS = ["a.txt", "b c.txt", "dir/é.md", "dir/sub/x", "run.sh", "z"];

/** Seeded choices, by mulberry32. */
export function seeded(seed) {
  let state = seed;
  function below(limit) {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % limit;
  }
  const shuffle = (items) =>
    items
      .map((item) => [below(2 ** 30), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return { below, shuffle, oneIn: (odds) => below(odds) === 0, pick: (items) => items[below(items.length)] };
}

/**
 * Fills a repository with every kind of artifact and of change. The same seed gives the same hashes. Edits of dates
 * put check-ins before their parents unless `keepsOrder` is set; stock Fossil cannot always push such a history.
 */
export function addRandomHistory(repo, seed, steps, { keepsOrder = false } = {}) {
  write(repo, { login: "alice" }, (writer) => {
    const history = new History(writer, seeded(seed), keepsOrder);
    const kinds = "checkin checkin checkin deltaCheckin control page technote ticket post attachment".split(" ");
    for (let step = 0; step < steps; step++) {
      history.date += 60_000 + history.random.below(1000);
      history[step === 0 ? "checkin" : history.random.pick(kinds)]();
    }
  });
}

class History {
  date = START;
  checkins = [];
  /** By a tag's name: the place in `checkins` of the last one that has had it edited. */
  newestTagged = new Map();
  pages = new Map();
  notes = new Map();
  tickets = [];
  posts = [];

  constructor(writer, random, keepsOrder) {
    this.keepsOrder = keepsOrder;
    this.writer = writer;
    this.random = random;
  }

  add(fields) {
    const common = { date: this.date, user: this.random.pick(USERS), parents: [], tags: [] };
    return this.writer.addArtifact({ ...common, ...fields }).hash;
  }

  sometimes(value, odds = 3) {
    return this.random.oneIn(odds) ? value : undefined;
  }

  /** Long enough to be kept as a delta, and with links in both markups. */
  text() {
    const hash = () => (this.random.pick(this.checkins) ?? "abcdef").slice(0, 6 + this.random.below(8));
    const links = `[${hash()}] [/info/${hash()}|label] [label](${hash()}) \`[code](${hash()})\``;
    return `${this.sometimes("  ") ?? ""}${"A line that is common to all. ".repeat(6)}\n${links} at ${this.date}\n`;
  }

  mimetype() {
    return this.random.pick([undefined, "text/x-markdown", "text/plain"]);
  }

  recent() {
    return this.random.pick(this.checkins.slice(-4));
  }

  checkin() {
    const { pick } = this.random;
    const parent = this.recent();
    const paths = parent === undefined ? [] : [...filesOf(this.writer.repo, parent).keys()];
    const [edited, moved, removed] = this.random.shuffle(PATHS);
    const changed = [
      { path: edited, content: Buffer.from(this.text()), permissions: this.sometimes(pick(["x", "l", ""])) },
    ];
    const others = this.random.shuffle(this.checkins.filter((hash) => hash !== parent));
    const merged = this.sometimes(others.slice(0, 1 + this.random.below(2))) ?? [];
    const taken = merged[0] && pick([...filesOf(this.writer.repo, merged[0]).values()]);
    if (taken && ![edited, moved].includes(taken.path)) {
      changed.push({ path: taken.path, content: this.writer.repo.blobs.read(taken.hash) });
    }
    if (paths.includes(moved) && this.random.oneIn(3)) {
      changed.push({ path: `moved/${this.date}`, oldPath: moved });
    }
    const checkin = commit(this.writer, {
      parent,
      merged,
      changed,
      removed: this.sometimes([removed]),
      cherrypicks: this.sometimes(others.slice(2, 3).map((hash) => ({ hash, isBackout: this.random.oneIn(3) }))),
      branch: parent && this.sometimes(pick(["trunk", "feature", "fix & test"]), 4),
      tags: this.sometimes([`v${this.date}`], 6),
      comment: this.text(),
      user: pick(USERS),
      date: this.date,
    });
    this.checkins.push(checkin.hash);
  }

  deltaCheckin() {
    const { repo } = this.writer;
    const parent = this.recent();
    const before = repo.blobs.artifact(parent, "checkin");
    const baseline = before.baseline ?? parent;
    const [edited, removed] = this.random.shuffle(PATHS);
    const kept = before.baseline === undefined ? [] : before.files.filter(() => !this.random.oneIn(3));
    const cards = [
      ...kept,
      { path: edited, hash: this.writer.addFile(Buffer.from(this.text())).hash },
      ...(filesOf(repo, baseline).has(removed) ? [{ path: removed }] : []),
    ];
    const files = [...new Map(cards.map((card) => [card.path, card])).values()];
    this.checkins.push(
      this.add({ kind: "checkin", comment: "Delta", baseline, files, parents: [parent], cherrypicks: [] }),
    );
  }

  editedDate(checkin) {
    const shift = this.random.below(10 ** 9);
    const { date } = this.writer.repo.blobs.artifact(checkin, "checkin");
    return new Date(this.keepsOrder ? date + (shift % 30_000) : START - shift).toISOString().slice(0, -1);
  }

  control() {
    const editsOf = (target) => [
      [["+", "comment", this.text()]],
      [["+", "user", "someone <else>"]],
      [["+", "date", this.editedDate(target)]],
      [["+", "bgcolor", "#ffc0c0"]],
      [["*", "bgcolor", "#c0ffc0"]],
      [["-", "bgcolor"]],
      [["+", "closed"]],
      [["-", "closed", "not yet"]],
      [["*", "hidden"]],
      [["+", "sym-release", "a note"]],
      [["*", "sym-line"]],
      [["-", "sym-line"]],
      [["+", "custom", "a & b"]],
      [
        ["*", "branch", "mistake"],
        ["*", "sym-mistake"],
        ["-", "sym-trunk"],
      ],
    ];
    const place = (hash) => this.checkins.indexOf(hash);
    const tags = [...new Set([this.recent(), this.recent()])]
      .sort((a, b) => place(b) - place(a))
      .flatMap((target) => {
        const cards = this.random
          .pick(editsOf(target))
          .map(([action, name, value]) => ({ action, name, value, target }));
        // Whether a tag that propagates overrides an older one on a descendant depends on the order of Fossil's rebuild.
        if (cards.some(({ action, name }) => action === "*" && this.newestTagged.get(name) > place(target))) {
          return [{ action: "+", name: "custom", target }];
        }
        for (const { name } of cards) {
          this.newestTagged.set(name, Math.max(place(target), this.newestTagged.get(name) ?? 0));
        }
        return cards;
      });
    this.add({ kind: "control", tags });
  }

  page() {
    const name = this.random.pick(PAGES);
    const parents = this.pages.has(name) ? [this.pages.get(name)] : [];
    const text = this.sometimes(" \n", 6) ?? this.text();
    this.pages.set(name, this.add({ kind: "wiki", name, parents, text, mimetype: this.mimetype() }));
  }

  technote() {
    const id = digest("sha1", `note ${this.random.below(3)}`);
    const parents = this.notes.has(id) ? [this.notes.get(id)] : [];
    const tags = this.sometimes([{ action: "+", name: "bgcolor", target: "*", value: "#c0c0ff" }], 2) ?? [];
    const note = { id, eventDate: this.date - 5000, comment: "A note", text: this.text() };
    this.notes.set(id, this.add({ kind: "technote", parents, tags, ...note }));
  }

  ticket() {
    const id = digest("sha1", `ticket ${this.random.below(3)}`);
    const fields = [
      { name: "title", value: `It's <broken> ${this.date}` },
      { name: "status", value: this.random.pick(["Open", "Fixed"]) },
      { name: "comment", value: this.text(), appends: true },
      { name: "icomment", value: this.text() },
      { name: "mimetype", value: this.mimetype() ?? "text/x-fossil-wiki" },
      { name: "priority", value: "" },
      { name: "unknown", value: "[abcd1234]" },
    ];
    this.add({ kind: "ticket", id, fields: this.random.shuffle(fields).slice(0, 1 + this.random.below(5)) });
    this.tickets.push(id);
  }

  /** Edits keep the title: stock Fossil shows that of whichever edit it happens to index last. */
  post() {
    const other = this.random.oneIn(4) ? undefined : this.random.pick(this.posts);
    const root = other?.root ?? other?.hash;
    const edit = other && { root, title: other.title, replyTo: other.replyTo, parents: [other.hash] };
    const place = other ? (this.sometimes(edit) ?? { root, replyTo: other.hash }) : { title: `Re: <${this.date}>` };
    const text = (place === edit ? this.sometimes("") : undefined) ?? this.text();
    this.posts.push({ ...place, hash: this.add({ kind: "forum", text, mimetype: this.mimetype(), ...place }) });
  }

  attachment() {
    const target = this.random.pick([...PAGES, ...this.notes.keys(), ...new Set(this.tickets)]);
    const source = this.random.oneIn(4) ? undefined : this.writer.addFile(Buffer.from(this.text())).hash;
    const filename = this.random.pick(["résumé 1.png", "a&b.txt"]);
    this.add({ kind: "attachment", target, filename, source, comment: this.sometimes("Why") });
  }
}
