import { describe, expect, it } from "vitest";
import { MAX_ATTACHMENT_BYTES } from "../../../src/format/limits.ts";
import { addArtifact } from "../../support/history.ts";
import { addUser } from "../../support/site.ts";
import { actionOf, PNG, wikiSite, wordsOf } from "../../support/wiki-site.ts";

const TICKET = "ab".repeat(20);

async function withPage() {
  const site = wikiSite();
  await site.write("A", "text");
  return site;
}

async function infoPath(site, query, as = undefined) {
  return /\/ainfo\/\w+/.exec((await site.get(`/attachlist?${query}`, { as })).text)?.[0];
}

describe("an attachment", () => {
  it("keeps its name and its bytes, in either spelling of the name", async () => {
    const site = wikiSite();
    await site.write("Trip notes", "text");
    await site.upload("/attachadd?page=Trip+notes", "r\u00e9sum\u00e9 1.png", PNG);
    const query = `page=Trip+notes&file=${encodeURIComponent("re\u0301sume\u0301 1.png")}`;
    expect(await site.get(`/attachimage?${query}`)).toMatchObject({
      bytes: PNG,
      headers: { "content-type": "image/png" },
    });
    const [, name] = /^attachment;.*UTF-8''(.*)/.exec(
      (await site.get(`/attachdownload?${query}`)).headers["content-disposition"],
    );
    expect(decodeURIComponent(name)).toBe("r\u00e9sum\u00e9 1.png");
  });

  it("that is pasted never replaces another, and may come before its page", async () => {
    const site = wikiSite();
    const links = [];
    for (const bytes of ["first", "second"]) {
      links.push((await site.upload("/editor/attach?page=New", "image.png", bytes)).json().link);
    }
    expect(links).toEqual(["/attachimage?page=New&file=image.png", "/attachimage?page=New&file=image-2.png"]);
    expect([(await site.get(links[0])).text, (await site.get(links[1])).text]).toEqual(["first", "second"]);
  });

  it("that is uploaded replaces its namesake, which stays in the history", async () => {
    const site = await withPage();
    await site.upload("/attachadd?page=A", "a.txt", "first");
    const earlier = await infoPath(site, "page=A");
    await site.upload("/attachadd?page=A", "a.txt", "second");
    expect((await site.get("/attachdownload/a.txt?page=A")).text).toBe("second");
    expect((await site.get(await infoPath(site, "page=A"))).text).toContain(earlier);
    expect((await site.get(earlier)).text).toContain("first</pre>");
  });

  it.each([
    ["a.html", "text/plain; charset=utf-8"],
    ["a.xhtml", "text/plain; charset=utf-8"],
    ["a.js", "text/plain; charset=utf-8"],
    ["a", "text/plain; charset=utf-8"],
    ["a.svg", "image/svg+xml"],
  ])("named %s cannot run as part of the site", async (filename, type) => {
    const site = await withPage();
    await site.upload("/attachadd?page=A", filename, "<script>document.title = 1</script>");
    const { headers } = await site.get(`/attachview?page=A&file=${filename}`);
    expect(headers).toMatchObject({ "content-type": type, "x-content-type-options": "nosniff" });
    expect(headers["content-security-policy"]).toMatch(/^sandbox; default-src 'none'/);
    expect((await site.get(await infoPath(site, "page=A"))).text).not.toContain("<script>document");
  });

  it("is deleted by someone who may edit", async () => {
    const site = await withPage();
    addUser(site.repo, "dave", "jmbw");
    await site.upload("/attachadd?page=A", "a.txt", "text");
    const remove = actionOf(await site.get(await infoPath(site, "page=A"), { as: "bob" }), "Delete");
    expect((await site.post(remove, {}, { as: "dave" })).status).toBe(403);
    await site.post(remove, {}, { as: "bob" });
    expect((await site.get("/attachdownload?page=A&file=a.txt")).status).toBe(404);
    expect(wordsOf(await site.get("/attachlist"))).toContain("a.txt deleted");
  });

  it("is held for moderation, and replaces nothing until it is approved", async () => {
    const site = await withPage();
    await site.upload("/attachadd?page=A", "a.txt", "public");
    site.repo.config.set("modreq-wiki", "1");
    await site.upload("/attachadd?page=A", "a.txt", "held");
    const seenBy = async (as) => (await site.get("/attachview?page=A&file=a.txt", { as })).text;
    expect([await seenBy("bob"), await seenBy("carol")]).toEqual(["held", "public"]);
    const info = await infoPath(site, "page=A", "bob");
    expect((await site.get(info, { as: "carol" })).status).toBe(404);
    await site.post(info, { modaction: "approve" }, { as: "alice" });
    expect(await seenBy("carol")).toBe("held");
  });

  it("on a ticket needs the right to read tickets, however it is asked for", async () => {
    const site = wikiSite();
    addArtifact(site.repo, { kind: "ticket", id: TICKET, fields: [{ name: "title", value: "A fault" }] });
    await site.upload(`/attachadd?tkt=${TICKET.slice(0, 10)}`, "log.txt", "the log");
    const info = await infoPath(site, `tkt=${TICKET}`);
    const [byRow] = /\/attachdownload\?attachid=\d+/.exec((await site.get(info)).text);
    expect((await site.get(byRow)).text).toBe("the log");
    addUser(site.repo, "nobody", "j");
    const byName = ["tkt", "page"].map((kind) => `/attachview?${kind}=${TICKET}&file=log.txt`);
    for (const target of [info, byRow, ...byName, "/attachlist", `/attachlist?page=${TICKET}`]) {
      expect((await site.get(target)).text, target).not.toMatch(/the log|>log\.txt/);
    }
    expect((await site.upload(`/attachadd?page=${TICKET}`, "b.txt", "text")).status).toBe(409);
  });

  it.each([
    ["without the right", "page=A", "a.txt", { as: "dave" }, 403],
    ["from another site", "page=A", "a.txt", { headers: { origin: "http://elsewhere.test" } }, 403],
    ["without a target", "", "a.txt", {}, 400],
    ["on a missing ticket", `tkt=${TICKET}`, "a.txt", {}, 404],
    ["under an overlong name", "page=A", "a".repeat(256), {}, 400],
  ])("is refused %s", async (_, query, filename, options, status) => {
    const site = await withPage();
    addUser(site.repo, "dave", "k");
    expect((await site.upload(`/attachadd?${query}`, filename, "text", options)).status).toBe(status);
    expect(wordsOf(await site.get("/attachlist"))).toContain("Nothing is attached");
  });

  it("is refused past the limit, in words that the editor can show", async () => {
    const reply = await wikiSite().upload("/editor/attach?page=A", "a.bin", Buffer.alloc(MAX_ATTACHMENT_BYTES + 1));
    expect([reply.status, reply.json().error]).toEqual([413, "The file is larger than the limit of 64 MB."]);
  });
});
