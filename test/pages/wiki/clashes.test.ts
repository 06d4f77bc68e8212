import { describe, expect, it } from "vitest";
import { addArtifact } from "../../support/history.ts";
import { actionOf, wikiSite, wordsOf } from "../../support/wiki-site.ts";

/** bob and then carol change the same word of the page A. */
async function clashing(around = (word) => `Before\n\nWe meet on ${word}.\n\nAfter\n`) {
  const site = wikiSite();
  const [base] = await site.write("A", around("Monday"), around("Tuesday"));
  const reply = await site.save("A", around("Friday"), { base, as: "carol" });
  return { site, reply };
}

describe("a clash", () => {
  it("is reported, shown side by side, and listed", async () => {
    const { site, reply } = await clashing();
    const shown = await site.follow(reply);
    expect(wordsOf(shown)).toMatch(/merged with an edit by bob\. It needs a look.*Before.*bob.*Tuesday.*carol.*Friday/);
    expect(shown.text.match(/class="clash-side"/g)).toHaveLength(2);
    expect(shown.text).not.toContain("(( ");
    expect(wordsOf(await site.get("/wreview"))).toContain("A1 clash");
  });

  it("leaves the rest of the page as it was when it falls inside a block of code", async () => {
    const { site } = await clashing((word) => `\`\`\`\nfirst\nday = ${word}\nlast\n\`\`\`\n\n**After**\n`);
    const { text } = await site.get("/wiki/A");
    expect(text).toMatch(/<code>day = Friday\n/);
    expect(text).toContain("<strong>After</strong>");
  });

  it("is side by side in the editor's preview too", async () => {
    const site = wikiSite();
    const [base] = await site.write("A", "one", "two");
    await site.save("A", "three", { base, as: "carol" });
    const preview = await site.post("/editor/preview", { content: site.page("A").text, mimetype: "text/x-markdown" });
    expect(preview.json().html.match(/class="clash-side"/g)).toHaveLength(2);
  });

  it("does not repeat a huge opening line of a block before each passage", async () => {
    const site = wikiSite();
    const text = (word) => `\`\`\`${"x".repeat(300)}\nfirst\n${word}\nlast\n\`\`\`\n`;
    const [base] = await site.write("A", text("one"), text("two"));
    await site.save("A", text("three"), { base, as: "carol" });
    expect((await site.get("/wiki?name=A")).text).toMatch(/<p>two<\/p>.*<p>three<\/p>/s);
  });

  it("is offered as mine and theirs, with the words that differ marked", async () => {
    const { site } = await clashing();
    const reply = await site.get("/wikiresolve?name=A", { as: "carol" });
    expect(wordsOf(reply)).toMatch(/Before.*Keep bob’s.*Keep mine.*After.*Keep both/);
    expect(reply.text).toContain("We meet on <mark>Friday</mark>.");
  });

  it.each([
    [{ keep0: "0" }, "We meet on Tuesday.\n"],
    [{ keep0: "1" }, "We meet on Friday.\n"],
    [{ keep0: "all" }, "We meet on Tuesday.\nWe meet on Friday.\n"],
    [{ keep0: "text", text0: "Any\r\nday." }, "Any\nday.\n"],
  ])("is resolved by %j", async (choice, passage) => {
    const { site } = await clashing();
    await site.post("/wikiresolve", { base: site.page("A").hash, ...choice }, { as: "bob" });
    expect(site.page("A").text).toBe(`Before\n\n${passage}\nAfter\n`);
    expect(wordsOf(await site.get("/wreview"))).toContain("No page has a clash");
  });

  it.each([{ keep0: "later" }, { keep0: "7" }, { keep0: "what" }, { keep0: "text" }])(
    "stays after %j",
    async (choice) => {
      const { site } = await clashing();
      const base = site.page("A").hash;
      await site.post("/wikiresolve", { base, ...choice }, { as: "bob" });
      expect(site.page("A").hash).toBe(base);
    },
  );

  it("is resolved without undoing an edit that was made meanwhile", async () => {
    const { site } = await clashing();
    const { hash: base, text } = site.page("A");
    await site.write("A", text.replace("After", "Later"));
    await site.post("/wikiresolve", { base, keep0: "1" }, { as: "carol" });
    expect(site.page("A").text).toBe("Before\n\nWe meet on Friday.\n\nLater\n");
  });
});

describe("a fork", () => {
  it("that hides an edit is pointed out, and merged in one click", async () => {
    const site = wikiSite();
    const add = (text, date, ...parents) =>
      addArtifact(site.repo, { kind: "wiki", name: "A", text, date, parents }).hash;
    const base = add("one\n\ntwo\n", 1000);
    add("ONE\n\ntwo\n", 2000, base);
    add("one\n\nTWO\n", 3000, base);
    expect(wordsOf(await site.get("/wreview"))).toContain("A1 hidden edit");
    expect(actionOf(await site.get("/wiki/A"), "Merge into the page")).toBeUndefined();
    const shown = await site.get("/wiki/A", { as: "bob" });
    expect(wordsOf(shown)).toContain("hides 1 edit");
    await site.post(actionOf(shown, "Merge into the page"), {}, { as: "bob" });
    expect(site.page("A").text).toBe("ONE\n\nTWO\n");
  });

  it("of an author's own is saved in steps, unseen by readers, and then merged", async () => {
    const site = wikiSite();
    await site.write("A", "one\n\ntwo\n\nthree\n");
    await site.save("A", "ONE\n\ntwo\n\nthree\n", { fork: "1" });
    await site.write("fork/bob/A", "ONE\n\nTWO\n\nthree\n");
    await site.save("A", "one\n\ntwo\n\nTHREE\n", { as: "carol" });
    expect(site.page("A").text).toBe("one\n\ntwo\n\nTHREE\n");
    expect(wordsOf(await site.get("/wiki/A", { as: "bob" }))).toContain("You have a fork of this page");
    expect(wordsOf(await site.get("/wreview"))).toMatch(/open forks.*Abob/);
    expect((await site.get("/wcontent")).text).not.toContain("fork%2F");
    expect(actionOf(await site.get("/wiki/fork/bob/A", { as: "carol" }), "Merge into the page")).toBeUndefined();
    const fork = await site.get("/wiki/fork/bob/A", { as: "bob" });
    await site.post(actionOf(fork, "Merge into the page"), {}, { as: "bob" });
    expect(site.page("A").text).toBe("ONE\n\nTWO\n\nTHREE\n");
    expect(wordsOf(await site.get("/wiki/A", { as: "bob" }))).not.toContain("You have a fork");
  });

  it("of an author's own can be discarded", async () => {
    const site = wikiSite();
    await site.write("A", "text");
    await site.save("A", "rewrite", { fork: "1" });
    const reply = await site.post("/wikidelete?name=fork/bob/A", {}, { as: "bob" });
    expect(wordsOf(await site.follow(reply))).toContain("The fork was discarded.");
    expect(wordsOf(await site.get("/wreview"))).not.toContain("open forks");
  });
});
