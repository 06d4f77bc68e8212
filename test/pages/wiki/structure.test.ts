import { describe, expect, it } from "vitest";
import { PNG, wikiSite, wordsOf } from "../../support/wiki-site.ts";

describe("a rename", () => {
  it("is refused for a taken name, and otherwise takes history and attachments along", async () => {
    const site = wikiSite();
    const [first] = await site.write("Old", "one", "two");
    await site.write("Taken", "text");
    await site.upload("/attachadd?page=Old", "a.png", PNG);
    const refusal = await site.post("/wikirename?name=Old", { to: "Taken" }, { as: "bob" });
    expect(refusal.status).toBe(409);
    expect(refusal.text).toContain('name="to" value="Taken"');
    await site.post("/wikirename?name=Old", { to: " New " }, { as: "bob" });
    expect((await site.get("/wiki/Old")).headers.location).toBe("/code/wiki?name=New");
    expect((await site.get("/wiki/Old?p")).status).toBe(200);
    expect((await site.get("/whistory?name=New")).text).toContain(first);
    expect((await site.get("/wiki/New")).text).toContain("/attachview?page=New&amp;file=a.png");
    expect((await site.get("/wikiedit?name=Old", { as: "bob" })).text).toContain('name="name" value="New"');
  });

  it("keeps the links to an attachment up to date", async () => {
    const site = wikiSite();
    await site.write("Old", "text");
    await site.upload("/attachadd?page=Old", "a.txt", "first");
    await site.post("/wikirename?name=Old", { to: "New" }, { as: "bob" });
    expect((await site.get("/attachview?page=Old&file=a.txt")).text).toBe("first");
    await site.upload("/attachadd?page=New", "a.txt", "second");
    expect((await site.get("/attachview?page=Old&file=a.txt")).text).toBe("second");
  });

  it("offers to rewrite the links to the page", async () => {
    const site = wikiSite();
    await site.write("Old", "text");
    await site.write("Index", "See [[Old]].");
    expect(wordsOf(await site.get("/wikirename?name=Old", { as: "bob" }))).toContain(
      "Rewrite the links in 1 page: Index",
    );
    const reply = await site.post("/wikirename?name=Old", { to: "New", links: "on" }, { as: "bob" });
    expect(wordsOf(await site.follow(reply))).toContain("Links were rewritten in 1 page.");
    expect(site.page("Index").text).toContain("[[New");
  });
});

it("lists what links to a page, the wanted pages and the orphans", async () => {
  const site = wikiSite();
  await site.write("Start", "[[Guide]] and [[Unwritten]]");
  await site.write("Guide", "text");
  const items = async (target) => [...(await site.get(target)).text.matchAll(/data-item>(?:<td>)?<a[^>]*>([^<]*)/g)];
  const names = async (target) => (await items(target)).map(([, name]) => name);
  expect(await names("/wlinks?name=Guide")).toEqual(["Start"]);
  expect(await names("/wlinks?name=Unwritten")).toEqual(["Start"]);
  expect(await names("/wwanted")).toEqual(["Unwritten"]);
  expect(await names("/worphans")).toEqual(["Start"]);
});
