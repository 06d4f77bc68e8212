import { expect, it } from "vitest";
import { findUser } from "../../src/repo/users.ts";
import { communitySite, ticketsIn } from "../support/community.ts";
import { addArtifact } from "../support/history.ts";
import { addUser } from "../support/site.ts";

async function siteWithQueue() {
  const site = communitySite();
  const hold = (fields) => addArtifact(site.repo, { user: "dave", ...fields }, "held");
  site.repo.config.set("modreq-tkt", "1");
  hold({ kind: "wiki", name: "Home", text: "word-page" });
  hold({ kind: "technote", id: "e".repeat(40), eventDate: 1e12, comment: "Note", text: "word-note" });
  hold({ kind: "attachment", filename: "word-file", target: "Home" });
  await site.submit("dave", "/tktnew", { title: "Crash", content: "word-ticket" });
  await site.submit("dave", "/forume1", { title: "Hello", content: "word-post" });
  return site;
}

const queueOf = async (site, as) => (await site.read("/modreq", as)).match(/(?<=word-)\w+/g) ?? [];

it("shows each moderator the changes of their own kinds, and lets them decide no others", async () => {
  const site = await siteWithQueue();
  addUser(site.repo, "tina", "q");
  expect(await queueOf(site, "mona")).toEqual(["page", "note", "file", "ticket", "post"]);
  expect(await queueOf(site, "tina")).toEqual(["ticket"]);
  const form = { name: site.held()[0], modaction: "approve" };
  addUser(site.repo, "dave", "q");
  expect((await site.post("/modreq", form, { as: "dave" })).status).toBe(403);
  expect((await site.post("/modreq", form, { as: "tina" })).status).toBe(404);
  expect((await site.post("/modreq", form, { as: "bob" })).status).toBe(403);
  expect(site.held()).toHaveLength(5);
});

it.each([
  ["approve", 4],
  ["delete", 0],
])("empties the queue with %s, and search follows at once", async (modaction, found) => {
  const site = await siteWithQueue();
  expect(await site.find("word")).toEqual([]);
  expect(await site.find("word", "mona")).toHaveLength(4);
  const names = site.held();
  for (const name of names) {
    await site.submit("mona", "/modreq", { name, modaction });
  }
  expect(await queueOf(site, "mona")).toEqual([]);
  expect(await site.find("word")).toHaveLength(found);
  expect(await site.find("word", "mona")).toHaveLength(found);
  expect((await site.post("/modreq", { name: names[0], modaction }, { as: "mona" })).text).toContain("not waiting");
});

it("shows a held wiki edit as its differences, and merges it when it is approved", async () => {
  const site = communitySite();
  const page = { kind: "wiki", name: "Home" };
  const parents = [addArtifact(site.repo, { ...page, text: "one\n\ntwo\n\nthree", date: 1e12 }).hash];
  const held = addArtifact(site.repo, { ...page, parents, text: "first\n\ntwo\n\nthree", date: 1.1e12 }, "held");
  addArtifact(site.repo, { ...page, parents, text: "one\n\ntwo\n\nlast", date: 1.2e12 });
  expect(await site.read("/modreq", "mona")).toMatch(/edited the page.*<del>.*one.*<ins>.*first/s);
  await site.submit("mona", "/modreq", { name: held.hash, modaction: "approve" });
  expect(await site.find("first two last")).toEqual(["/wiki?name=Home"]);
});

it("publishes no comment before its ticket, and rejects the comments with the ticket", async () => {
  const site = communitySite();
  site.repo.config.set("modreq-tkt", "1");
  const id = await site.submit("dave", "/tktnew", { title: "Spam" });
  await site.submit("dave", `/tktedit/${id}`, { content: "More spam" });
  const [ticket, comment] = site.held();
  expect((await site.post("/modreq", { name: comment, modaction: "approve" }, { as: "mona" })).status).toBe(409);
  await site.submit("mona", `/tinfo/${ticket}`, { modaction: "delete" });
  expect(site.held()).toEqual([]);
  expect(ticketsIn(await site.read("/ticket", "alice"))).toEqual([]);
});

it("holds a moderator's own comment on a ticket that is still held", async () => {
  const site = communitySite();
  site.repo.config.set("modreq-tkt", "1");
  const id = await site.submit("dave", "/tktnew", { title: "Spam" });
  await site.submit("mona", `/tktedit/${id}`, { content: "Is this spam?" });
  expect(ticketsIn(await site.read("/ticket"))).toEqual([]);
});

it("lets a forum administrator trust an author, but not everyone who is anonymous", async () => {
  const site = communitySite();
  const approve = (user, as) => {
    const { hash } = addArtifact(site.repo, { kind: "forum", title: as, text: "Hi", user }, "held");
    return site.post("/modreq", { name: hash, modaction: "approve", trust: "on" }, { as });
  };
  expect((await approve("dave", "mona")).status).toBe(403);
  await approve("dave", "alice");
  await approve("anonymous", "alice");
  expect(findUser(site.repo, "dave").capabilities).toBe("nc34");
  expect(findUser(site.repo, "anonymous").capabilities).not.toContain("4");
});
