import { describe, expect, it } from "vitest";
import { testSite } from "../../support/site.ts";

async function withNotes() {
  const site = testSite();
  const post = async (record, as = "bob") => {
    const reply = await site.postJson("/wiki/page", record, { as });
    return { status: reply.status, ...reply.json() };
  };
  return { ...site, post, notes: await post({ title: "Notes", text: "one\ntwo\nthree\n" }) };
}

describe("reading", () => {
  it("gives a record with an ETag under both paths, and a list without texts", async () => {
    const { get, notes } = await withNotes();
    const record = {
      recid: notes._csid,
      title: "Notes",
      mimetype: "text/x-markdown",
      _csid: expect.stringMatching(/^[0-9a-f]{64}$/),
      user: "bob",
      date: expect.stringMatching(/^\d{4}-.*Z$/),
      conflicts: 0,
    };
    for (const path of ["/wiki/page/Notes.json", "/wiki/pages/Notes.json", "/wiki/page?title=Notes"]) {
      const reply = await get(path);
      expect(reply.json()).toEqual({ ...record, text: "one\ntwo\nthree\n" });
      expect(reply.headers.etag).toMatch(/^".+"$/);
    }
    expect((await get("/wiki/pages.json")).json()).toEqual([record]);
  });

  it.each(["Ops/Backup", "C++", "é & 100%?", "data.json"])("finds the title %s", async (title) => {
    const { get, post } = await withNotes();
    await post({ title, text: "x" });
    expect((await get(`/wiki/page/${encodeURIComponent(title)}.json`)).json().title).toBe(title);
  });

  it("gives old versions of this page only, and no missing or deleted page", async () => {
    const { get, post, notes } = await withNotes();
    const other = await post({ title: "Other", text: "x" });
    await post({ ...notes, text: "" });
    expect((await get(`/wiki/page/Notes.json?version=${notes._csid}`)).json().text).toBe(notes.text);
    for (const path of ["Notes.json", "None.json", `Notes.json?version=${other._csid}`]) {
      const reply = await get(`/wiki/page/${path}`);
      expect([reply.status, Object.keys(reply.json())]).toEqual([404, ["error"]]);
    }
  });

  it.each(["page", "pages", "page/One", "pages/Index", "pages.json/x"])(
    "does not hide the wiki page %s",
    async (title) => {
      const { get, post } = await withNotes();
      await post({ title, text: "*Found* it." });
      expect((await get(`/wiki/${title}`)).text).toContain("<em>Found</em> it.");
    },
  );
});

describe("posting", () => {
  it("merges edits from one base, and counts clashes", async () => {
    const { post, notes } = await withNotes();
    expect(await post({ ...notes, text: "ONE\ntwo\nthree\n" })).toMatchObject({ status: 200, merged: false });
    expect(await post({ ...notes, text: "one\ntwo\nTHREE\n" }, "carol")).toMatchObject({
      recid: notes.recid,
      text: "ONE\ntwo\nTHREE\n",
      merged: true,
      conflicts: 0,
    });
    expect(await post({ ...notes, text: "Uno\ntwo\nthree\n" })).toMatchObject({ status: 200, conflicts: 1 });
  });

  it("renames by recid, all or nothing, and a stale title does not rename back", async () => {
    const { get, post, notes } = await withNotes();
    await post({ title: "Taken", text: "x" });
    expect((await post({ ...notes, title: "Taken" })).status).toBe(409);
    expect((await post({ ...notes, title: "New", text: "\0" })).status).toBe(400);
    expect((await get("/wiki/page/New.json")).status).toBe(404);
    const renamed = await post({ ...notes, title: "New", text: "ONE\ntwo\nthree\n" });
    expect(renamed).toMatchObject({ title: "New", recid: notes.recid, text: "ONE\ntwo\nthree\n", merged: false });
    const late = await post({ ...notes, text: "one\ntwo\nTHREE\n" }, "carol");
    expect(late).toMatchObject({ title: "New", text: "ONE\ntwo\nTHREE\n" });
    expect((await get("/wiki/page/Notes.json")).json()._csid).toBe(late._csid);
    expect(await post({ ...late, title: "Notes" })).toMatchObject({ title: "Notes", recid: notes.recid });
  });

  it("takes any number of commas, brackets and quotes inside a text", async () => {
    const text = '\\",[{'.repeat(50_000);
    expect((await (await withNotes()).post({ title: "Data", text })).text).toBe(text);
  });

  it("says when an edit is held, and shows it to nobody else", async () => {
    const { repo, get, post, notes } = await withNotes();
    repo.config.set("modreq-wiki", "1");
    const held = await post({ ...notes, text: "spam" });
    expect(held).toMatchObject({ status: 200, held: true, text: "spam" });
    expect((await get("/wiki/page/Notes.json")).json().text).toBe(notes.text);
    expect((await get(`/wiki/page/Notes.json?version=${held._csid}`, { as: "carol" })).status).toBe(404);
  });

  it.each([
    ["broken JSON", "{", {}, 400, "not valid JSON"],
    ["too many values", `[${"[],".repeat(50_000)}0]`, {}, 413, "100000 values"],
    ["an array", "[]", {}, 400, "object"],
    ["no text", '{"title":"A"}', {}, 400, '"text" is missing'],
    ["a number for a title", '{"title":1,"text":"x"}', {}, 400, '"title" must be a string'],
    ["an unknown type", '{"title":"A","text":"x","mimetype":"text/html"}', {}, 400, "mimetype"],
    ["an unknown recid", '{"title":"A","text":"x","recid":"abcd"}', {}, 404, "recid"],
    ["no login", '{"title":"A","text":"x"}', { as: undefined }, 403, "capability"],
    ["a wrong login", '{"title":"A","text":"x"}', { as: "mallory" }, 401, "password"],
    ["another origin", '{"title":"A","text":"x"}', { headers: { origin: "http://other.test" } }, 403, "not sent"],
    ["a form's type", '{"title":"A","text":"x"}', { headers: { "content-type": "text/plain" } }, 415, "json"],
  ])("refuses %s", async (_, body, fields, status, cause) => {
    const { send, get } = testSite();
    const reply = await send("/wiki/page", "application/json", body, { as: "bob", ...fields });
    expect([reply.status, reply.json()]).toEqual([status, { error: expect.stringContaining(cause) }]);
    expect((await get("/wiki/pages.json")).json()).toEqual([]);
  });
});
