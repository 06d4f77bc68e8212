// A small site with something on every kind of page, for the tests that look at pages in a browser.
import { filesOf } from "../../src/repo/files.ts";
import { listHeld } from "../../src/repo/moderation.ts";
import { Sight } from "../../src/repo/sight.ts";
import { addBranchingHistory, TECHNOTE } from "./branching.ts";
import { communitySite } from "./community.ts";
import { addArtifact, checkIn } from "./history.ts";
import { addUser } from "./site.ts";
import { PNG, wikiSite } from "./wiki-site.ts";

const LONG_WORD = "a_name_that_is_much_too_long_for_a_phone_and_has_nowhere_to_break_at_all";

const GUIDE = `Fruit trees are pruned **in winter**, as the [[Rota]] says. See also [[Grafting]], and ${LONG_WORD}.[^why]

## When to cut

| Tree | Months | Take off | Tools | Remarks |
|---|---|--:|---|---|
| Apple | December to February | 20% | Secateurs, loppers | Keep the centre open |
| Plum | June to July | 10% | Saw | Never in winter, for fear of silver leaf |

> Clean the blades between trees.

## How to cut

\`\`\`pikchr
box "Dead" rad 6px; arrow; box "Crossing" rad 6px; arrow; box "Inward" rad 6px; arrow; oval "Stop"
\`\`\`

- [x] Sharpen the saw
- [ ] Book the chipper

### The yield

A tree of age $a$ bears about

$$y(a) = \\frac{K}{1 + e^{-r(a - a_0)}}$$

## Records

\`\`\`js
// One line for each tree.
const total = trees.filter((tree) => tree.kind === "apple").reduce((sum, tree) => sum + tree.kilos, 0);
\`\`\`

> A well pruned tree lets a bird fly through.

[^why]: The sap is down then.
`;

const PROGRAM = `#include <stdio.h>

/* Prints the harvest of each row. */
int main(void) {
  for (int row = 0; row < 12; row++) {
    printf("Row %d gave %d kilos, which is a long enough line to need more than a phone\\n", row, 40 * row);
  }
  return 0;
}
`;

/** Fills a new repository. Returns it as `repo`, with the hashes and ids that lead to its pages. */
export async function showcase() {
  const community = communitySite();
  const wiki = wikiSite(community.repo);
  const { repo } = wiki;
  repo.config.set("project-name", "Orchard");
  repo.config.set("auto-captcha", "0");
  repo.config.set("fileedit-glob", "*.md");
  addUser(repo, "dave", "nc3fkmb");
  const found = { ...addCode(repo), ...(await addWiki(wiki)), ...(await addTalk(community)) };
  repo.config.set("modreq-wiki", "1");
  repo.config.set("modreq-tkt", "1");
  await wiki.save("Care/Watering", "Water young trees twice a week.\n", { as: "dave" });
  await community.submit("dave", `/tktedit/${found.ticket}`, { content: "The third row has it too." });
  const [{ hash: change }] = listHeld(repo, Sight.everything(repo)).slice(-1);
  return { repo, ...found, change, technote: TECHNOTE };
}

function addCode(repo) {
  addBranchingHistory(repo);
  const before = checkIn(repo, { files: { "src/harvest.c": PROGRAM, "docs/pruning.md": `# Pruning\n\n${GUIDE}` } });
  const after = checkIn(repo, {
    user: "carol",
    comment: `Count the new rows, and add ${LONG_WORD}`,
    files: {
      "src/harvest.c": PROGRAM.replace("12", "14").replace("  return", "  fflush(stdout);\n  return"),
      [`src/${LONG_WORD}.png`]: PNG,
    },
  });
  const programIn = ({ rid }) => filesOf(repo, rid).get("src/harvest.c").hash;
  return { before: before.hash, after: after.hash, old: programIn(before), new: programIn(after) };
}

async function addWiki(wiki) {
  await wiki.write("Care", "How we look after the trees: [[Care/Pruning]] and [[Care/Watering]].\n");
  await wiki.write("Care/Watering", "Water young trees weekly.\n");
  const [first, version] = await wiki.write("Care/Pruning", GUIDE.replace("winter", "spring"), GUIDE);
  await wiki.upload("/attachadd?page=Care%2FPruning", "first cut.png", PNG);
  await wiki.upload("/attachadd?page=Care%2FPruning", `${LONG_WORD}.txt`, "Notes\n");
  const { text } = await wiki.get("/attachlist?page=Care%2FPruning", { as: "bob" });
  const [, attachment] = /\/ainfo\/(\w+)/.exec(text);

  const [base] = await wiki.write("Rota", "Who picks this week.\n\nWe meet on Monday at nine.\n\nBring a ladder.\n");
  await wiki.save("Rota", "Who picks this week.\n\nWe meet on Tuesday at nine.\n\nBring a ladder.\n", { base });
  const clashing = "Who picks this week.\n\nWe meet on Friday at nine.\n\nBring a tall ladder.\n";
  await wiki.save("Rota", clashing, { base, as: "carol", comment: "Monday is a holiday" });

  const parents = await wiki.write("Varieties", "Cox\n");
  addArtifact(wiki.repo, { kind: "wiki", name: "Varieties", text: "Cox\nBramley\n", parents, date: Date.now() + 1 });
  addArtifact(wiki.repo, { kind: "wiki", name: "Varieties", text: "Gala\nCox\n", parents, date: Date.now() + 2 });
  await wiki.save("Care", "A fresh start.\n", { as: "alice", fork: "1" });
  await wiki.write("Gone", "Soon deleted.\n", "");
  await wiki.write(LONG_WORD, "A page that nothing links to.\n");
  return { first, version, attachment };
}

async function addTalk({ submit }) {
  const report = "The leaves of **row 4** have brown spots:\n\n```\nrow 4: 9 of 12 trees\n```\n";
  const ticket = await submit("bob", "/tktnew", { title: "Scab on the Bramleys", severity: "Severe", content: report });
  await submit("carol", `/tktedit/${ticket}`, { status: "Verified", content: "Seen. We should rake the leaves." });
  await submit("carol", "/tktnew", { title: `Mend ${LONG_WORD}`, type: "Feature_Request" });
  const thread = await submit("bob", "/forume1", { title: "Which pear for clay?", content: "Ours is *heavy* soil." });
  const reply = (as, fpid, content) => submit(as, "/forume2", { fpid, reply: "1", content });
  const answer = await reply("carol", thread, "> heavy soil\n\nConference does well on it.");
  await reply("bob", answer, `Thanks. I will order ${LONG_WORD}.`);
  await reply("dave", thread, "Try Concorde as well.");
  return { ticket, thread };
}
