import { expect, it } from "vitest";
import { communitySite } from "../support/community.ts";
import { addArtifact } from "../support/history.ts";

const wordsIn = (page) => page.match(/word-\w+/g);
const reply = (site, as, fpid, content) => site.submit(as, "/forume2", { fpid, reply: "1", content });

it("shows a thread by time and as a tree", async () => {
  const site = communitySite();
  const root = await site.submit("bob", "/forume1", { title: "Hello", content: "word-root" });
  const first = await reply(site, "carol", root, "word-first");
  await reply(site, "bob", root, "word-second");
  await reply(site, "bob", first, "word-nested");
  expect(wordsIn(await site.read(`/forumthread/${root}`)).join()).toBe("word-root,word-first,word-second,word-nested");
  expect(wordsIn(await site.read(`/forumpost/${first}?t=h`)).join()).toBe(
    "word-root,word-first,word-nested,word-second",
  );
  expect((await site.get(`/forumpost/${root}?t=z`)).status).toBe(400);
});

it("lists threads by their latest post, a page at a time", async () => {
  const site = communitySite();
  expect(await site.read("/forum")).toContain("no threads");
  const start = (title, date) => addArtifact(site.repo, { kind: "forum", title, text: "Hi", date }).hash;
  const [old] = [start("word-old", 1e12), start("word-middle", 1.1e12), start("word-new", 1.2e12)];
  await reply(site, "bob", old, "Up");
  expect(wordsIn(await site.read("/forum?n=2"))).toEqual(["word-old", "word-new"]);
  expect(wordsIn(await site.read("/forum?n=2&x=2"))).toEqual(["word-middle"]);
});

it("edits and deletes a post, keeping its history, its source and its replies", async () => {
  const site = communitySite();
  const fpid = await site.submit("bob", "/forumnew", { title: "Hello", content: "word-one" });
  await reply(site, "carol", fpid, "word-reply");
  await site.submit("bob", "/forume2", { fpid, edit: "1", title: "Goodbye", content: "*word-two*" });
  expect(await site.read("/forum")).toContain("Goodbye");
  expect(await site.read(`/forumpost/${fpid}?raw`)).toContain("*word-two*");
  await site.submit("alice", "/forume2", { fpid, nullout: "1" });
  const page = await site.read(`/forumpost/${fpid}`);
  expect(page).toMatch(/by alice.*This post was deleted/s);
  expect(wordsIn(page)).toEqual(["word-reply"]);
  expect(wordsIn(await site.read(`/forumpost/${fpid}?hist`))).toEqual(["word-two", "word-one"]);
  expect(await site.find("word-two")).toEqual([]);
});

it("stores a form that is sent twice once", async () => {
  const site = communitySite();
  const form = { title: "Hello", content: "Hi" };
  const root = await site.submit("bob", "/forume1", form);
  expect(await site.submit("bob", "/forume1", form)).toBe(root);
  expect(await reply(site, "bob", root, "Again")).toBe(await reply(site, "bob", root, "Again"));
});

it("refuses with the cause, and hands the text back", async () => {
  const site = communitySite();
  const fpid = await site.submit("bob", "/forume1", { title: "Hello", content: "Hi" });
  const closed = await reply(site, "bob", fpid, "Enough");
  const below = await reply(site, "bob", closed, "Quite");
  addArtifact(site.repo, { kind: "control", tags: [{ action: "+", name: "closed", target: closed }] });
  for (const [as, target, form, status, cause] of [
    ["bob", "/forume1", { title: " " }, 400, "needs a title"],
    ["bob", "/forume1", { title: "A".repeat(126) }, 413, "longer than the limit"],
    ["carol", "/forume2", { fpid, edit: "1" }, 403, "Only its author"],
    ["mona", "/forume2", { fpid, nullout: "1" }, 403, "Only its author"],
    ["bob", "/forume2", { fpid: below, reply: "1" }, 403, "closed"],
    ["bob", "/forume2", { fpid: "abcdef", reply: "1" }, 404, "no forum post"],
  ]) {
    const answer = await site.post(target, { ...form, content: "My long story" }, { as });
    expect(answer.status).toBe(status);
    expect(answer.text).toContain(cause);
    expect(answer.text).toContain("My long story");
  }
});

it("shows an edit in its post's place even if a clock dated it earlier", async () => {
  const site = communitySite();
  const root = await site.submit("bob", "/forume1", { title: "Hello", content: "word-root" });
  const first = await reply(site, "bob", root, "word-old");
  addArtifact(site.repo, { kind: "forum", root, replyTo: root, parents: [first], text: "word-new", date: 1e12 });
  expect(wordsIn(await site.read(`/forumthread/${root}`))).toEqual(["word-root", "word-new"]);
});

it("shows a held edit to its author and the moderators alone, and builds no reply on it", async () => {
  const site = communitySite();
  const fpid = addArtifact(site.repo, { kind: "forum", title: "Hello", text: "Hi", user: "dave" }).hash;
  await site.submit("dave", "/forume2", { fpid, edit: "1", title: "Secret", content: "Secret" });
  const answer = await reply(site, "mona", fpid, "Welcome");
  expect(site.repo.blobs.artifact(answer, "forum").replyTo).toBe(fpid);
  for (const target of ["/forum", `/forumpost/${fpid}`, `/forumpost/${fpid}?hist`, "/search?s=welcome"]) {
    expect(await site.read(target, "dave"), target).toContain("Secret");
    expect(await site.read(target, "mona"), target).toContain("Secret");
    expect(await site.read(target, "bob"), target).not.toContain("Secret");
  }
  expect((await site.get(`/forumpost/${site.held()[0]}`, { as: "bob" })).status).toBe(404);
});

it("lets an author withdraw a held post, which nobody can answer", async () => {
  const site = communitySite();
  const fpid = await site.submit("dave", "/forume1", { title: "Oops", content: "Hi" });
  expect((await site.post("/forume2", { fpid, reply: "1", content: "Hm" }, { as: "mona" })).status).toBe(403);
  await site.submit("dave", "/forume2", { fpid, nullout: "1" });
  expect(site.repo.blobs.find(fpid)).toBeUndefined();
});
