import { describe, expect, it } from "vitest";
import { MAX_PAGE_BYTES } from "../../../src/format/limits.ts";
import { addUser, PASSWORD } from "../../support/site.ts";
import { actionOf, wikiSite, wordsOf } from "../../support/wiki-site.ts";

describe("the editor", () => {
  it("starts from the page's text and version", async () => {
    const site = wikiSite();
    const [hash] = await site.write("A", "\n</textarea> text");
    const { text } = await site.get("/wikiedit?name=A", { as: "bob" });
    expect(text).toContain(`name="base" value="${hash}"`);
    expect(text).toContain(">\n\n&lt;/textarea&gt; text</textarea>");
  });

  it("previews without a script, keeps the base that it began with, and stores nothing", async () => {
    const site = wikiSite();
    const [base, latest] = await site.write("A", "one", "two");
    const { text } = await site.save("A", "*new*", { base, preview: "1", comment: "Why", mimetype: "text/x-markdown" });
    expect(text).toContain("<em>new</em>");
    expect(text).toContain(`name="base" value="${base}"`);
    expect(text).toContain('value="Why"');
    expect(site.page("A").hash).toBe(latest);
  });

  it("says once that the page was saved", async () => {
    const site = wikiSite();
    const reply = await site.save("A", "text", { comment: "First", mimetype: "text/plain" });
    expect(wordsOf(await site.follow(reply))).toContain("Saved.");
    expect(wordsOf(await site.get("/wiki/A"))).not.toContain("Saved.");
    expect(site.page("A")).toMatchObject({ text: "text", user: "bob", comment: "First", mimetype: "text/plain" });
  });

  it("says whose edit a save was merged with", async () => {
    const site = wikiSite();
    const [base] = await site.write("A", "one\n\ntwo\n\nthree\n", "ONE\n\ntwo\n\nthree\n");
    const reply = await site.save("A", "one\r\n\r\ntwo\r\n\r\nTHREE\r\n", { base, as: "carol" });
    expect(wordsOf(await site.follow(reply))).toContain("Saved, and merged with an edit by bob.");
    expect(site.page("A").text).toBe("ONE\n\ntwo\n\nTHREE\n");
  });

  it("tells the browser to drop its draft only after a save that worked", async () => {
    const site = wikiSite();
    const cookiesAfter = async (name) => String((await site.save(name, "text", { draft: "abc123" })).cookies);
    expect(await cookiesAfter(" bad")).not.toContain("abc123");
    expect(await cookiesAfter("Good")).toContain("shale-saved=abc123");
  });

  it("asks for the name of a new page, and tidies it", async () => {
    const site = wikiSite();
    expect((await site.get("/wikinew", { as: "bob" })).text).toContain('name="name"');
    const reply = await site.get("/wikinew?name=+Trip++notes+&mimetype=text/plain", { as: "bob" });
    expect(reply.headers.location).toBe("/code/wikiedit?name=Trip+notes&mimetype=text%2Fplain");
    expect((await site.follow(reply, { as: "bob" })).text).toContain('value="text/plain" selected');
  });

  it("lets anyone try the Sandbox", async () => {
    const site = wikiSite();
    expect((await site.get("/wikiedit?name=sand+box")).headers.location).toBe("/code/wikisandbox");
    expect((await site.post("/wikisandbox", { content: "**hi**", preview: "1" })).text).toContain(
      "<strong>hi</strong>",
    );
  });

  it("serves its script a preview, the names of pages, and the newest version", async () => {
    const site = wikiSite();
    const [hash] = await site.write("A", "text");
    const preview = await site.post("/editor/preview", {
      content: "[[A]] <script>1</script>",
      mimetype: "text/x-markdown",
    });
    expect(preview.json().html).toContain('href="/code/wiki?name=A"');
    expect(preview.json().html).not.toContain("<script");
    expect((await site.get("/editor/pages")).json()).toEqual(["A"]);
    expect((await site.get("/editor/news?name=A")).json()).toMatchObject({ hash, user: "bob" });
    expect((await site.get(`/editor/news?name=A&base=${hash}`)).json()).toEqual({});
  });
});

describe("a refused save", () => {
  const TEXT = "my long edit";

  it.each([
    ["without the right", "A", { as: "dave" }, 403, "capability"],
    ["from another site", "A", { headers: { origin: "http://elsewhere.test" } }, 403, "not sent from a page of"],
    ["under a bad name", "x".repeat(101), {}, 400, "at most 100 bytes"],
    ["under a reserved name", "record/x", {}, 400, "reserved"],
    ["to another author's fork", "fork/carol/A", {}, 403, "belongs to carol"],
    ["in an unknown markup", "A", { mimetype: "text/html" }, 400, "must be one of"],
    ["from an unknown version", "A", { base: "0".repeat(64) }, 400, "not in this wiki"],
  ])("%s names the cause and hands the text back", async (_, name, options, status, cause) => {
    const site = wikiSite();
    addUser(site.repo, "dave", "j");
    const reply = await site.save(name, TEXT, options);
    expect(reply.status).toBe(status);
    expect(wordsOf(reply)).toContain(cause);
    expect(reply.text).toContain(`${TEXT}</textarea>`);
    expect(site.page(name)).toBeUndefined();
  });

  it("that is too large hands the text back", async () => {
    const text = "x".repeat(MAX_PAGE_BYTES + 1);
    const reply = await wikiSite().save("A", text);
    expect(reply.status).toBe(413);
    expect(reply.text.includes(text)).toBe(true);
  });

  it("to a read-only repository says so", async () => {
    const site = wikiSite();
    site.repo.sql.exec("PRAGMA query_only = ON");
    const reply = await site.save("A", TEXT);
    expect(wordsOf(reply)).toContain("read-only");
    expect(reply.text).toContain(`${TEXT}</textarea>`);
  });

  it("with no text field at all does not delete the page", async () => {
    const site = wikiSite();
    const [base] = await site.write("A", "text");
    expect((await site.post("/wikiedit", { name: "A", base }, { as: "bob" })).status).toBe(400);
    expect(site.page("A").text).toBe("text");
  });

  it("after the login has expired goes through with its base once the author logs in", async () => {
    const site = wikiSite();
    const [base] = await site.write("A", "one\n\ntwo\n", "ONE\n\ntwo\n");
    const form = { name: "A", base, content: "one\n\nTWO\n" };
    const refusal = await site.post("/wikiedit", form);
    expect(refusal.text).toContain(`name="base" value="${base}"`);
    const login = { "login-name": "carol", "login-password": PASSWORD };
    await site.post(actionOf(refusal, "Log in and send again"), { ...form, ...login });
    expect(site.page("A").text).toBe("ONE\n\nTWO\n");
  });

  it.each(["wikiappend", "wikiresolve", "wikimerge", "wikirename", "wikidelete", "wikirestore", "wikirevert"])(
    "is what /%s gives a stranger, and a form from another site",
    async (path) => {
      const site = wikiSite();
      const [id, base] = await site.write("A", "one", "two");
      const form = { name: "A", to: "B", content: "text", id, base };
      expect((await site.post(`/${path}`, form)).status).toBe(403);
      const headers = { origin: "http://elsewhere.test" };
      expect((await site.post(`/${path}`, form, { as: "bob", headers })).status).toBe(403);
      expect(site.page("A").hash).toBe(base);
    },
  );
});

describe("other changes to a page", () => {
  it("appends for a visitor who may not edit, from Fossil's field too", async () => {
    const site = wikiSite();
    addUser(site.repo, "dave", "jm");
    await site.write("A", "text");
    const { text } = await site.get("/wiki/A", { as: "dave" });
    expect(text).toContain("/wikiappend");
    expect(text).not.toContain("/wikiedit");
    await site.post("/wikiappend?name=A", { r: "A remark" }, { as: "dave" });
    expect(site.page("A").text).toMatch(/^text.*dave added.*A remark\n$/s);
  });

  it("deletes and restores", async () => {
    const site = wikiSite();
    await site.write("A", "text");
    const question = await site.get("/wikidelete?name=A", { as: "bob" });
    const gone = await site.follow(await site.post(actionOf(question, "Delete"), {}, { as: "bob" }), { as: "bob" });
    expect(gone.status).toBe(404);
    expect(wordsOf(gone)).toContain("deleted by bob");
    await site.post(actionOf(gone, "Restore it"), {}, { as: "bob" });
    expect(site.page("A").text).toBe("text");
  });

  it("does not delete an edit that was made while the question was open", async () => {
    const site = wikiSite();
    await site.write("A", "text\n");
    const question = await site.get("/wikidelete?name=A", { as: "carol" });
    await site.write("A", "text\nmore\n");
    const reply = await site.post(actionOf(question, "Delete"), {}, { as: "carol" });
    expect(wordsOf(await site.follow(reply))).toContain("so it stays");
    expect(site.page("A").text).toContain("more");
  });

  it("holds a moderated edit for its author and the moderators, until it is approved", async () => {
    const site = wikiSite();
    await site.write("A", "public text");
    site.repo.config.set("modreq-wiki", "1");
    const shown = await site.follow(await site.save("A", "held text"), { as: "bob" });
    const [, hash] = /winfo\/(\w+)">Your edit/.exec(shown.text);
    expect((await site.get("/wikiedit?name=A", { as: "bob" })).text).toContain("held text");
    expect((await site.get("/wikiedit?name=A", { as: "carol" })).text).not.toContain("held text");
    expect((await site.get("/whistory?name=A", { as: "carol" })).text).not.toContain(hash);
    expect(wordsOf(await site.get(`/winfo/${hash}`, { as: "alice" }))).toContain("Approve");
    expect((await site.post(`/winfo/${hash}`, { modaction: "approve" }, { as: "bob" })).status).toBe(403);
    await site.post(`/winfo/${hash}`, { modaction: "approve" }, { as: "alice" });
    expect(site.page("A").text).toBe("held text");
  });
});
