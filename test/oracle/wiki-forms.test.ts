import { expect, it } from "vitest";
import { fossil } from "../support/fossil.ts";
import { addArtifact } from "../support/history.ts";
import { expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { PNG, wikiSite } from "../support/wiki-site.ts";

describeWith(["fossil"], "what the wiki's forms write", () => {
  function start() {
    const site = wikiSite();
    const post = async (target, form = {}) => expect((await site.post(target, form, { as: "bob" })).status).toBe(303);
    return { site, post, stock: (...words) => fossil([...words, "-R", site.repo.path]) };
  }

  it("is sound after every change to a page, and stock Fossil reads the result", async () => {
    const { site, post, stock } = start();
    const [base] = await site.write("A", "one\n", "two\n");
    await site.save("A", "three\n", { base, as: "carol" });
    await post("/wikiresolve", { base: site.page("A").hash, keep0: "1" });
    await post("/wikiappend?name=A", { content: "remark" });
    await post("/wikirevert", { id: base });
    await post("/wikidelete?name=A");
    await post("/wikirestore?name=A");
    await site.save("A", "rewritten\n", { fork: "1" });
    await post("/wikimerge", { fork: "fork/bob/A" });
    await post("/wikirename?name=A", { to: "B" });
    expect(stock("wiki", "export", "B").trim()).toBe("rewritten");
    expectSound(site.repo.path);
  });

  it("is sound after every change to a technote or an attachment", async () => {
    const { site, post, stock } = start();
    const ticket = "ab".repeat(20);
    addArtifact(site.repo, { kind: "ticket", id: ticket, fields: [{ name: "title", value: "A fault" }] });
    const [version] = await site.write("A", "text");
    const note = { c: "Release", g: "v1, news", clr: "#fec", w: "first" };
    const id = (await site.post("/technoteedit", note, { as: "bob" })).headers.location.split("/").at(-1);
    await post(`/technoteedit/${id}`, { ...note, w: "second" });
    for (const query of ["page=A", `tkt=${ticket}`, `technote=${id}`]) {
      expect((await site.upload(`/attachadd?${query}`, "r\u00e9sum\u00e9 1.png", PNG)).status).toBe(303);
    }
    await post(`/attachdelete/${/ainfo\/(\w+)/.exec((await site.get("/attachlist?page=A")).text)[1]}`);
    const artifact = await site.upload("/editor/attach?page=A", "card", site.repo.blobs.read(version));
    expect(artifact.json().filename).toBe("card.gz");
    site.repo.config.set("modreq-wiki", "1");
    expect((await site.upload("/attachadd?page=A", "held.txt", "held")).status).toBe(303);
    expect(stock("wiki", "export", "--technote", id).trim()).toBe("second");
    expectSound(site.repo.path);
  });
});
