// What the forms for check-ins, tickets, the forum and moderation write, as stock Fossil reads it.
import { expect, it } from "vitest";
import { Repository } from "../../src/repo/repository.ts";
import { addBranchingHistory } from "../support/branching.ts";
import { communitySite, ticketsIn } from "../support/community.ts";
import { fossil } from "../support/fossil.ts";
import { checkIn } from "../support/history.ts";
import { eventsIn, expectStockEvents } from "../support/listings.ts";
import { expectSound } from "../support/oracle.ts";
import { describeWith } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { addUser } from "../support/site.ts";
import { stockPage } from "../support/stock-page.ts";

/** A site on which every accepted form is followed by Fossil's integrity check and rebuild. */
function checkedSite(repo = undefined) {
  const site = communitySite(repo);
  async function submit(as, target, form) {
    const result = await site.submit(as, target, form);
    expectSound(site.repo.path);
    return result;
  }
  return { ...site, submit };
}

describeWith(["fossil"], "/ci_edit", () => {
  const site = checkedSite();
  const made = addBranchingHistory(site.repo);
  const amend = (label, form) => site.submit("bob", "/ci_edit", { r: made[label].hash, ...form });
  const info = (label) => fossil(["info", made[label].hash, "-R", site.repo.path]);
  const checkboxOf = async (label, words) =>
    new RegExp(`name="(c\\d+)"> ${words}`).exec(await site.read(`/ci_edit?r=${made[label].hash}`, "bob"))[1];

  it("amends the comment, user and date", async () => {
    await amend("t3", { c: "Drop the old file\r\n", u: "zoë", dt: "2024-01-26 12:00" });
    expect(info("t3")).toMatch(/2024-01-26 12:00:00.*Drop the old file \(user: zoë\)/s);
  });

  it("stamps any number of check-ins with one tag, and takes it off again", async () => {
    for (const label of ["t1", "f2", "t7"]) {
      await amend(label, { tagname: "tests passed" });
    }
    await amend("f2", { [await checkboxOf("f2", "Remove the tag “tests passed”")]: "on" });
    expect(await expectStockEvents(site, "/timeline?t=tests+passed")).toHaveLength(2);
  });

  it("colours a check-in from a picker, and its descendants if asked", async () => {
    const tints = async () => (await site.read("/timeline")).match(/--tint:#4cc272/g)?.length;
    expect(await site.read(`/ci_edit?r=${made.x1.hash}`, "bob")).toContain('<input type="color" name="clr"');
    await amend("x1", { clr: "#4CC272" });
    expect(await tints()).toBe(1);
    await amend("x1", { clr: "#4cc272", pclr: "on" });
    expect(await tints()).toBe(2);
    expect(String(stockPage(site.repo.path, "/timeline"))).toContain("#4cc272");
  });

  it("moves, closes and hides a line of check-ins", async () => {
    await amend("x1", { brname: "dead end", hide: "on" });
    await amend("x2", { close: "on" });
    expect(info("x2")).toMatch(/tags: +dead end\n/);
    expect(await expectStockEvents(site, "/leaves?closed")).toContain(made.x2.hash.slice(0, 10));
    expect(eventsIn(await site.read("/timeline"))).not.toContain(made.x2.hash);
  });

  it("writes nothing for a form that is sent as it was shown, and nothing public about a private check-in", async () => {
    const before = await site.read("/timeline?n=all");
    await amend("t1", { c: "Work t1", u: "alice", dt: "2024-01-21 14:00:00", clr: "#ffffff", tagname: "", brname: "" });
    made.own = checkIn(site.repo, { private: true, branch: "own" });
    await site.submit("alice", "/ci_edit", { r: made.own.hash, c: "Reworded" });
    expect(await site.read("/timeline?n=all")).toBe(before);
  });
});

describeWith(["fossil"], "tickets and the forum", () => {
  function stockSite() {
    const path = `${scratchFolder()}/stock.fossil`;
    fossil(["init", path]);
    const site = checkedSite(Repository.open(path));
    site.repo.config.set("http_authentication_ok", "1");
    addUser(site.repo, "bob", "uv4");
    return site;
  }

  it("lists tickets as Fossil's own report does, through changes and moderation", async () => {
    const site = stockSite();
    const ids = [];
    for (const title of ["Pears", "Apples", "Quinces"]) {
      ids.push(
        await site.submit("bob", "/tktnew", { title, content: "They *fall*", private_contact: "bob@example.org" }),
      );
    }
    await site.submit("bob", `/tktedit/${ids[1]}`, { status: "Closed", content: `See [${ids[0].slice(0, 10)}]` });
    site.repo.config.set("modreq-tkt", "1");
    for (const modaction of ["approve", "delete"]) {
      await site.submit("dave", "/tktnew", { title: modaction });
      await site.submit("dave", `/tktedit/${ids[0]}`, { content: modaction });
      for (const name of site.held()) {
        await site.submit("mona", "/modreq", { name, modaction });
      }
    }
    const stock = String(stockPage(site.repo.path, "/rptview?rn=1")).match(/(?<=tktview\/)\w+/g);
    expect(stock).toHaveLength(4);
    expect(ticketsIn(await site.read("/ticket")).map((id) => id.slice(0, 10))).toEqual(stock);
    expect(String(stockPage(site.repo.path, `/tktview/${ids[0]}`))).toMatch(
      /Pears.*bob@example\.org.*<em>fall<\/em>.*approve/s,
    );
  });

  it("writes threads that Fossil shows, through edits, deletion and moderation", async () => {
    const site = stockSite();
    const fpid = await site.submit("bob", "/forume1", { title: "Pruning", content: "When?" });
    const reply = await site.submit("bob", "/forume2", { fpid, reply: "1", content: "Never" });
    await site.submit("bob", "/forume2", { fpid, edit: "1", content: "When is *best*?" });
    await site.submit("bob", "/forume2", { fpid: reply, nullout: "1" });
    for (const modaction of ["approve", "delete"]) {
      const name = await site.submit("dave", "/forume2", { fpid, reply: "1", content: `Please ${modaction}` });
      await site.submit("mona", "/modreq", { name, modaction });
    }
    const stock = String(stockPage(site.repo.path, `/forumpost/${fpid}`));
    expect(stock).toMatch(/When is <em>best<\/em>.*Deleted.*Please approve/s);
    expect(stock).not.toContain("Please delete");
  });
});
