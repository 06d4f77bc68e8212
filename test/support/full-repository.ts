// One repository with every kind of artifact, public and hidden, and a user of every standard role.
import { digest } from "../../src/format/hash.ts";
import { conceal } from "../../src/repo/ticket-changes.ts";
import { saveUnversioned } from "../../src/repo/unversioned.ts";
import { findUser, saveUser } from "../../src/repo/users.ts";
import { write } from "../../src/repo/write.ts";
import { addBranchingHistory, TECHNOTE, TICKET } from "./branching.ts";
import { addArtifact, checkIn } from "./history.ts";
import { addUser, newRepository } from "./site.ts";
import { PNG } from "./wiki-site.ts";

export { TECHNOTE, TICKET };

/** The login of each role. All have the password of site.ts. The author wrote all that is held. */
export const LOGINS = {
  reader: "rita",
  developer: "bob",
  author: "dave",
  moderator: "mona",
  admin: "adam",
  setup: "alice",
};

/** Every name and text that is hidden has one of these words, and nothing else does. */
export const MARKERS = { private: "zzprivate", held: "zzheld", ticketContact: "zzreporter", userContact: "zzaddress" };

const MARKDOWN = "text/x-markdown";
const HELD_TICKET = "8".repeat(40);

/**
 * Gives the open `repo`; `made`, each artifact's `{ rid, hash }` by a label (those of branching.ts, and those
 * below); and `hidden`, the hashes and ids that are `private` and those that are `held`. Anyone may read the code, the
 * wiki, the tickets and the forum.
 */
export function fullRepository(path = undefined) {
  const repo = newRepository(path);
  addRoles(repo);
  const made = addBranchingHistory(repo);
  let date = Date.parse("2024-04-01T09:00:00Z");
  const tick = () => {
    date += 5 * 3_600_000;
    return date;
  };
  addPublic(repo, made, tick);
  const hidden = { private: addPrivate(repo, made, tick), held: addHeld(repo, made, tick) };
  repo.config.set("fileedit-glob", "*.md");
  repo.config.set("modreq-tkt", "1");
  return { repo, made, hidden };
}

function addRoles(repo) {
  for (const [login, letters] of Object.entries({
    nobody: "gjorz2",
    rita: "u",
    dave: "ncbm3",
    mona: "lq5w",
    adam: "a",
  })) {
    addUser(repo, login, letters);
  }
  saveUser(repo, { ...findUser(repo, "carol"), info: `${MARKERS.userContact}@example.org` });
}

function fields(values) {
  return Object.entries(values).map(([name, value]) => ({ name, value }));
}

function attach(repo, attachment, content, visibility = "public") {
  const file = write(repo, {}, (writer) => writer.addFile(Buffer.from(content), visibility));
  return { ...addArtifact(repo, { kind: "attachment", source: file.hash, ...attachment }, visibility), file };
}

function addPublic(repo, made, tick) {
  const add = (label, artifact) => {
    made[label] = addArtifact(repo, { date: tick(), ...artifact });
  };
  const page = (label, name, text, parents = []) =>
    add(label, { kind: "wiki", name, text, mimetype: MARKDOWN, parents: parents.map((parent) => made[parent].hash) });

  made.code = checkIn(repo, {
    comment: "Count the harvest, and draw the orchard",
    date: tick(),
    parent: made.t8,
    cherrypicks: [{ hash: made.x2.hash, isBackout: false }],
    files: {
      "src/trunk.c":
        '#include <stdio.h>\n\n/* One basket a tree. */\nint main(void) {\n  return puts("12 baskets") < 0;\n}\n',
      "docs/index.md": "# Manual\n\nRead [the rest](manual.md).\n\n![A pixel](pixel.png)\n",
      "docs/pixel.png": PNG,
      "data.bin": Buffer.from([0, 1, 2, 0]),
      "run.sh": { content: "#!/bin/sh\nmake\n", permissions: "x" },
      latest: { content: "docs/manual.md", permissions: "l" },
    },
  });
  page("front", "Test Project", "# An orchard\n\nStart at [[Home]] or [[Ops/Backup]].\n");
  page("backup", "Ops/Backup", "## Nightly\n\nCopy the file.\n\n## Weekly\n\nTest the copy.\n");
  page("backup2", "Ops/Backup", "## Nightly\n\nCopy the file twice.\n\n## Weekly\n\nTest the copy.\n", ["backup"]);
  page("gone", "Scrap", "For a day.");
  page("gone2", "Scrap", "", ["gone"]);
  page("aboutBranch", "branch/feature", "Grafting is tried here.");
  page("aboutTag", "tag/v1.0", "The first crop.");
  page("aboutCheckin", `checkin/${made.t4.hash}`, "Why the pears fell.");
  const contact = conceal(repo, `${MARKERS.ticketContact}@example.org`);
  const report = { title: "Ladder is short", status: "Open", type: "Code_Defect", icomment: "It **wobbles** too." };
  add("k3", {
    kind: "ticket",
    id: "6".repeat(40),
    fields: fields({ ...report, mimetype: MARKDOWN, private_contact: contact }),
  });
  const reply = { kind: "forum", root: made.p1.hash, replyTo: made.p1.hash, user: "bob", mimetype: MARKDOWN };
  add("p2", { ...reply, text: "In winter." });
  add("p3", { ...reply, text: "In *late* winter.", parents: [made.p2.hash] });
  made.onPage = attach(repo, { target: "Home", filename: "résumé 1.png", date: tick() }, PNG);
  made.onTicket = attach(repo, { target: TICKET, filename: "log.txt", comment: "The log", date: tick() }, "Thud.\n");
  made.onNote = attach(repo, { target: TECHNOTE, filename: "yield.csv", date: tick() }, "pears,12\n");
  add("cluster", { kind: "cluster", members: [made.t1.hash, made.t2.hash].sort() });
  const notes = Buffer.from("# Downloads\n");
  const file = { name: "downloads.md", mtime: tick() / 1000, hash: digest("sha1", notes), size: notes.length };
  write(repo, {}, (writer) => saveUnversioned(writer, file, notes));
}

/** The branch is the newest of all, so that `tip` would mean it. */
function addPrivate(repo, made, tick) {
  const word = MARKERS.private;
  const user = `${word}-user`;
  const start = checkIn(repo, {
    private: true,
    parent: made.code,
    branch: `${word}-branch`,
    comment: `${word} start, for [${TICKET.slice(0, 10)}] and [${made.t4.hash.slice(0, 10)}]`,
    cherrypicks: [{ hash: made.f1.hash, isBackout: false }],
    date: tick(),
    user,
    files: { "README.md": `# ${word} readme\n`, [`${word}/plan.md`]: `${word} plan\n` },
  });
  const moved = { [`docs/${word}.md`]: { oldPath: "docs/manual.md" }, "docs/manual.md": null };
  const merge = checkIn(repo, {
    parent: start,
    merged: [made.x2],
    comment: `${word} merge`,
    date: tick(),
    files: moved,
  });
  const tag = (target) => ({ kind: "control", date: tick(), tags: [{ action: "+", name: `sym-${word}-tag`, target }] });
  const page = { kind: "wiki", name: `${word} page`, text: `${word} text, see [Home]`, date: tick(), user };
  const others = [tag(start.hash), tag(made.t7.hash), page].map((artifact) => addArtifact(repo, artifact, "private"));
  const files = repo.blobs.artifact(start.hash, "checkin").files.filter(({ path }) => /README|plan/.test(path));
  return [start, merge, ...others, ...files].map(({ hash }) => hash);
}

function addHeld(repo, made, tick) {
  const word = MARKERS.held;
  const mention = `[${made.t4.hash.slice(0, 10)}]`;
  const own = () => ({ user: LOGINS.author, date: tick() });
  const artifacts = [
    { kind: "wiki", name: "Home", text: `Welcome all, ${word} ${mention} [${word} link]`, parents: [made.w2.hash] },
    { kind: "wiki", name: `${word} page`, text: `${word} text, see [Home]` },
    { kind: "technote", id: TECHNOTE, eventDate: tick(), comment: `${word} note`, text: word, parents: [made.e1.hash] },
    {
      kind: "ticket",
      id: TICKET,
      fields: fields({ title: `${word} title`, status: word, icomment: `${word} comment` }),
    },
    { kind: "ticket", id: HELD_TICKET, fields: fields({ title: `${word} ticket`, icomment: `${word} ${mention}` }) },
    { kind: "forum", title: `${word} thread`, text: `${word} opening` },
    { kind: "forum", root: made.p1.hash, replyTo: made.p1.hash, text: `${word} reply ${mention}` },
    { kind: "forum", root: made.p1.hash, title: `${word} title`, text: `${word} edit`, parents: [made.p1.hash] },
  ].map((artifact) => addArtifact(repo, { ...artifact, ...own() }, "held"));
  Object.assign(made, { heldPage: artifacts[0], heldTicket: artifacts[3] });
  const attachments = [
    { target: "Home", filename: `${word}.txt` },
    { target: TICKET, filename: "log.txt", comment: word },
  ].map((attachment) => attach(repo, { ...attachment, ...own() }, `${word} on ${attachment.target}`, "held"));
  return [
    HELD_TICKET,
    ...[...artifacts, ...attachments, ...attachments.map(({ file }) => file)].map(({ hash }) => hash),
  ];
}
