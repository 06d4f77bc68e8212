import { addArtifact, checkIn } from "./history.ts";

export const TICKET = "7".repeat(40);
export const TECHNOTE = "e".repeat(40);

/**
 * Fills a repository with two months of branches, merges, tags, renames and events of every kind, all public. Returns
 * each artifact's `{ rid, hash }` by a short label, which is also in its comment.
 */
export function addBranchingHistory(repo) {
  const made = {};
  let date = Date.parse("2024-01-20T09:00:00Z");
  const tick = () => {
    date += 29 * 3_600_000;
    return date;
  };
  const commit = (label, options = {}) => {
    const files = { [`src/${options.branch ?? "trunk"}.c`]: `int ${label};\n`, ...options.files };
    made[label] = checkIn(repo, { comment: `Work ${label}`, date: tick(), ...options, files });
  };
  const add = (label, fields) => {
    made[label] = addArtifact(repo, { date: tick(), ...fields });
  };
  const tag = (label, target, action, name, value) =>
    add(label, { kind: "control", tags: [{ action, name, value, target: made[target].hash }] });
  const fields = (values) => Object.entries(values).map(([name, value]) => ({ name, value }));

  commit("t1", {
    branch: "trunk",
    files: {
      "README.md": "# Orchard\n\nSee [the guide](docs/guide.md).\n",
      "docs/guide.md": "one\ntwo\nthree\n",
      "docs/Zebra.txt": "z\n",
      "docs/file10.txt": "10\n",
      "docs/file9.txt": "9\n",
      "docs/deep/a b.txt": "spaced\n",
      "docs-old.txt": "old\n",
      Makefile: "all:\n",
    },
  });
  commit("t2", { user: "bob", files: { "docs/guide.md": "one\nTWO\nthree\n" } });
  add("w1", { kind: "wiki", name: "Home", text: "Welcome" });
  commit("f1", { branch: "feature", user: "carol" });
  commit("t3", { files: { "docs-old.txt": null } });
  add("k1", { kind: "ticket", id: TICKET, fields: fields({ status: "Open", title: "Pears fall early" }) });
  commit("f2", { branch: "feature", user: "carol", files: { "docs/feature.md": "new\n" } });
  commit("t4", { comment: `Work t4 fixes [${TICKET.slice(0, 10)}]` });
  tag("g1", "t4", "+", "sym-v1.0");
  commit("f3", { branch: "feature", merged: [made.t4] });
  add("w2", { kind: "wiki", name: "Home", text: "Welcome all", user: "bob", parents: [made.w1.hash] });
  commit("x1", { branch: "spike", parent: made.t3, user: "bob" });
  commit("t5", { merged: [made.f3], files: { "docs/feature.md": "new\n" } });
  tag("g2", "f3", "+", "closed");
  add("e1", { kind: "technote", id: TECHNOTE, eventDate: date + 1000, comment: "Harvest note", text: "Ripe" });
  commit("t6", {
    files: { "docs/guide.md": null, "docs/manual.md": { content: "one\nTWO\nthree\n", oldPath: "docs/guide.md" } },
  });
  commit("h1", { branch: "mistake" });
  tag("g3", "h1", "*", "hidden");
  add("p1", { kind: "forum", title: "Pruning", text: "When?", user: "carol" });
  commit("t7", { user: "bob", files: { "docs/manual.md": "one\nTWO\nthree\nfour\n" } });
  commit("x2", { branch: "spike", user: "bob" });
  const closing = { status: "Fixed", icomment: `Done in [${made.t4.hash.slice(0, 10)}]` };
  add("k2", { kind: "ticket", id: TICKET, user: "bob", fields: fields(closing) });
  tag("g4", "t6", "+", "user", "carol");
  tag("g5", "t2", "+", "comment", "Work t2, reworded");
  commit("t8");
  commit("t9", { parent: made.t7, files: { "src/fork.c": "int fork;\n" } });
  tag("g6", "t8", "+", "sym-v1.1");
  return made;
}
