import { describe, expect, it } from "vitest";
import { addArtifact } from "../../support/history.ts";
import { addUser } from "../../support/site.ts";
import { wikiSite, wordsOf } from "../../support/wiki-site.ts";

const NOTE = {
  c: "Release",
  t: "2026-03-01T10:30",
  g: "news, v1",
  mimetype: "text/x-markdown",
  content: "one\n\n*two*\n",
};

async function withNote() {
  const site = wikiSite();
  const id = (await site.post("/technoteedit", NOTE, { as: "bob" })).headers.location.split("/").at(-1);
  const [, base] = /name="base" value="(\w+)"/.exec((await site.get(`/technoteedit/${id}`, { as: "bob" })).text);
  const edit = (fields, as) => site.post(`/technoteedit/${id}`, { ...NOTE, base, ...fields }, { as });
  return { site, id, base, edit };
}

describe("a technote", () => {
  it("is shown by its id, by the start of it, and by the hash of a version", async () => {
    const { site, id, base } = await withNote();
    for (const target of [`/technote/${id}`, `/event/${id.slice(0, 8)}`, `/technote/${base}`]) {
      const reply = await site.get(target);
      expect(reply.text).toContain("<em>two</em>");
      expect(wordsOf(reply)).toContain("2026-03-01 10:30, by bob news v1");
    }
    expect((await site.get("/technote/0000")).status).toBe(404);
  });

  it("keeps both of two edits from one version, and its earlier text", async () => {
    const { site, id, base, edit } = await withNote();
    await edit({ content: "ONE\n\n*two*\n", c: "Launch" }, "bob");
    const reply = await edit({ content: "one\n\nTWO\n", g: "later" }, "carol");
    expect(wordsOf(await site.follow(reply))).toMatch(/Launch.*merged with an edit by bob.*later ONE TWO/);
    expect(wordsOf(await site.get(`/technote/${id}?aid=${base}`))).toMatch(/earlier version.*one two/);
  });

  it("shows the passages of a clash side by side", async () => {
    const { site, id, edit } = await withNote();
    await edit({ content: "first\n\n*two*\n" }, "bob");
    await edit({ content: "uno\n\n*two*\n" }, "carol");
    const reply = await site.get(`/technote/${id}`);
    expect(wordsOf(reply)).toMatch(/needs a look.*bob, .*first.*carol, .*uno/);
    expect(reply.text.match(/class="clash-side"/g)).toHaveLength(2);
  });

  it("comes back in its editor when a field is refused, with the base that it had", async () => {
    const { base, edit } = await withNote();
    await edit({ content: "newer" }, "carol");
    const { status, text } = await edit({ content: "mine", clr: "#12" }, "bob");
    expect(status).toBe(400);
    for (const kept of ['<input name="clr" value="#12">', `name="base" value="${base}"`, "mine</textarea>"]) {
      expect(text).toContain(kept);
    }
  });

  it("gains no version from a save that changes nothing, or from a preview", async () => {
    const { site, id, edit } = await withNote();
    await edit({}, "bob");
    expect((await edit({ content: "**new**", preview: "1" }, "bob")).text).toContain("<strong>new</strong>");
    expect(wordsOf(await site.get(`/technote/${id}`))).not.toContain("Versions");
  });

  it("lists its attachments", async () => {
    const { site, id } = await withNote();
    await site.upload(`/attachadd?technote=${id}`, "notes.txt", "text");
    expect(wordsOf(await site.get(`/technote/${id}`))).toContain("notes.txt");
  });

  it("stays hidden when it is private, also after an edit", async () => {
    const site = wikiSite();
    const id = "cd".repeat(20);
    addArtifact(site.repo, { kind: "technote", id, eventDate: 0, comment: "Plan", text: "secret" }, "private");
    expect((await site.post(`/technoteedit/${id}`, NOTE, { as: "alice" })).status).toBe(303);
    expect((await site.get(`/technote/${id}`, { as: "bob" })).status).toBe(404);
  });

  it.each([
    [{ t: "2026-02-30" }, "bob", "must be a real one"],
    [{ c: " " }, "bob", "needs a summary"],
    [{ clr: "red;x:y" }, "bob", "colour must be"],
    [{}, "dave", "check in"],
  ])("is refused with %j from %s, and its text comes back", async (fields, as, cause) => {
    const site = wikiSite();
    addUser(site.repo, "dave", "kf");
    const reply = await site.post("/technoteedit", { ...NOTE, ...fields }, { as });
    expect(wordsOf(reply)).toContain(cause);
    expect(reply.text).toContain(`${NOTE.content}</textarea>`);
  });
});
