import { describe, expect, it } from "vitest";
import { digest } from "../../src/format/hash.ts";
import { Sight } from "../../src/repo/sight.ts";
import { ticketChanges } from "../../src/repo/ticket-changes.ts";
import { ticketsAround } from "../../src/repo/ticket-links.ts";
import { findTicket } from "../../src/repo/tickets.ts";
import { communitySite, ticketsIn } from "../support/community.ts";
import { addArtifact, checkIn } from "../support/history.ts";
import { addUser } from "../support/site.ts";

const fieldsOf = ({ repo }, id) => Object.fromEntries(findTicket(repo, Sight.everything(repo), id).fields);
const changesOf = ({ repo }, id) => ticketChanges(repo, Sight.everything(repo), id);

describe("writing tickets", () => {
  it("opens a ticket, takes a comment, and shows both with what changed", async () => {
    const site = communitySite();
    const id = await site.submit("dave", "/tktnew", { title: "Crash", type: "Code_Defect", content: "It **dies**" });
    await site.submit("bob", `/tktedit/${id}`, { status: "Fixed", content: "Mended" });
    const page = await site.read(`/tktview/${id.slice(0, 8).toUpperCase()}`);
    expect(page).toMatch(/Code Defect.*<strong>dies<\/strong>.*Mended.*<del>Open<\/del>\s+→ Fixed/s);
    expect(await site.read(`/tkthistory?name=${id}`)).toMatch(/Title:.*Crash/s);
    expect(await site.read(`/tinfo/${changesOf(site, id)[1].hash}`)).toContain("Mended");
  });

  it("keeps a change made while someone else's form was open", async () => {
    const site = communitySite();
    const id = await site.submit("bob", "/tktnew", { title: "Crash", severity: "Minor" });
    const form = { base: changesOf(site, id)[0].hash, title: "Crash", status: "Open", severity: "Minor" };
    await site.submit("bob", `/tktedit/${id}`, { ...form, status: "Closed" });
    await site.submit("carol", `/tktedit/${id}`, { ...form, severity: "Severe" });
    expect(fieldsOf(site, id)).toMatchObject({ status: "Closed", severity: "Severe" });
  });

  it("stores a comment that is sent twice once, and nothing for an empty form or a preview", async () => {
    const site = communitySite();
    const id = await site.submit("bob", "/tktnew", { title: "Crash" });
    for (const content of ["Me too", "Me too", " "]) {
      await site.submit("dave", `/tktedit/${id}`, { content });
    }
    const preview = await site.post(`/tktedit/${id}`, { content: "*Soon*", preview: "1" }, { as: "dave" });
    expect(preview.text).toContain("<em>Soon</em>");
    expect(changesOf(site, id)).toHaveLength(2);
  });

  it("applies a change after one that is dated in the future", async () => {
    const site = communitySite();
    const id = "a".repeat(40);
    const fields = [{ name: "status", value: "Open" }];
    addArtifact(site.repo, { kind: "ticket", id, fields, date: Date.now() + 1e9 });
    await site.submit("bob", `/tktedit/${id}`, { status: "Closed" });
    expect(fieldsOf(site, id).status).toBe("Closed");
  });

  it("refuses with the cause, and hands the text back", async () => {
    const site = communitySite();
    const id = await site.submit("bob", "/tktnew", { title: "Crash" });
    for (const [as, target, form, status, cause] of [
      ["bob", "/tktnew", { title: " " }, 400, "needs a title"],
      ["bob", "/tktnew", { title: "A", type: "Whim" }, 400, "must be one of Code_Defect"],
      ["bob", "/tktnew", { title: "A".repeat(100_001) }, 413, "longer than the limit"],
      ["dave", `/tktedit/${id}`, { status: "Closed" }, 403, "edit tickets"],
      ["mona", `/tktedit/${id}`, { private_contact: "x" }, 403, "read contacts"],
      ["bob", "/tktedit/abcdef", {}, 404, "no ticket"],
    ]) {
      const reply = await site.post(target, { ...form, content: "My long story" }, { as });
      expect(reply.status).toBe(status);
      expect(reply.text).toContain(cause);
      expect(reply.text).toContain("My long story");
    }
    expect(changesOf(site, id)).toHaveLength(1);
  });

  it("lets someone who may only report do so", async () => {
    const site = communitySite();
    addUser(site.repo, "nobody", "n");
    expect((await site.get("/ticket")).headers.location).toBe("/code/tktnew");
    expect(await site.submit(undefined, "/tktnew", { title: "Crash" })).toBeUndefined();
    expect(ticketsIn(await site.read("/ticket", "bob"))).toHaveLength(1);
  });

  it("offers custom columns with the choices that the repository sets", async () => {
    const site = communitySite();
    site.repo.sql.exec(`ALTER TABLE ticket ADD COLUMN platform TEXT; ALTER TABLE ticket ADD COLUMN name TEXT`);
    site.repo.config.set("ticket-common", "set platform_choices {\n Linux {Mac OS}\n}\nset status_choices {New Done}");
    site.repo.config.set("ticket-closed-expr", "status IN ('Done')");
    expect(await site.read("/tktnew?platform=Mac+OS", "bob")).toContain('<option value="Mac OS" selected>');
    const id = await site.submit("bob", "/tktnew", { title: "A", platform: "Mac OS", "field-name": "Ann" });
    expect(fieldsOf(site, id)).toMatchObject({ platform: "Mac OS", name: "Ann", status: "New" });
    await site.submit("bob", `/tktedit/${id}`, { status: "Done" });
    expect(ticketsIn(await site.read("/ticket?platform=Mac+OS&state=closed"))).toEqual([id]);
    site.repo.config.set("ticket-closed-expr", "no such thing(");
    expect(ticketsIn(await site.read("/ticket?state=open"))).toEqual([id]);
  });
});

describe("the ticket list", () => {
  it("filters, sorts and pages", async () => {
    const site = communitySite();
    const [a, b, c] = [
      ["Écran noir", "Minor", "Open"],
      ["apple", "Critical", "Closed"],
      ["Zoo", "Cosmetic", "Open"],
    ].map(([title, severity, status], index) => {
      const fields = Object.entries({ title, severity, status }).map(([name, value]) => ({ name, value }));
      const id = String(index).repeat(40);
      addArtifact(site.repo, { kind: "ticket", id, fields, date: 1e12 + index });
      return id;
    });
    for (const [query, expected] of Object.entries({
      "": [a, b, c],
      "sort=changed": [c, b, a],
      "state=open": [a, c],
      "severity=Minor": [a],
      "s=ECRAN": [a],
      "sort=title": [b, a, c],
      "sort=severity": [b, a, c],
      "sort=created&order=asc&n=1&x=1": [b],
    })) {
      expect(ticketsIn(await site.read(`/reportlist?${query}`)), query).toEqual(expected);
    }
    expect(await site.read("/ticket?n=1&state=open")).toContain("/code/ticket?state=open&amp;n=1&amp;x=1");
    expect((await site.get("/ticket?sort=private_contact")).status).toBe(400);
  });
});

describe("what stays hidden", () => {
  it("conceals contact details in the artifact, and shows them only with the capability", async () => {
    const site = communitySite();
    const id = await site.submit("dave", "/tktnew", { title: "Crash", private_contact: "dave@example.org" });
    const [{ hash }] = changesOf(site, id);
    const concealed = digest("sha1", "dave@example.org");
    expect(String(site.repo.blobs.read(hash))).toContain(`J private_contact ${concealed}\n`);
    for (const target of [`/tktview/${id}`, `/tkthistory/${id}`, `/tinfo/${hash}`, `/tktedit/${id}`]) {
      expect(await site.read(target, "bob")).toContain("dave@example.org");
      expect(await site.read(target, "mona")).not.toMatch(new RegExp(`dave@example|${concealed}`));
    }
    expect(await site.find("dave@example.org", "alice")).toEqual([]);
    expect(await site.find(concealed, "alice")).toEqual([]);
  });

  it.each(["held", "private"])("shows no trace of a %s change", async (visibility) => {
    const site = communitySite();
    const id = await site.submit("bob", "/tktnew", { title: "Crash" });
    const fields = Object.entries({ title: "Secret", status: "Closed", subsystem: "Secret", icomment: "Secret" });
    const change = { kind: "ticket", user: "dave", fields: fields.map(([name, value]) => ({ name, value })) };
    const { hash } = addArtifact(site.repo, { ...change, id, date: Date.now() + 10 }, visibility);
    addArtifact(site.repo, { ...change, id: "b".repeat(40) }, visibility);
    await site.submit("bob", `/tktedit/${id}`, { content: "Any news?" });
    for (const path of ["/ticket?", "/tktview/", "/tkthistory/", "/tkttimeline/", "/tktedit/"]) {
      expect(await site.read(path + id, "alice"), path).toContain("Secret");
      expect(await site.read(path + id, "bob"), path).not.toContain("Secret");
    }
    expect(ticketsIn(await site.read("/ticket?state=open"))).toEqual([id]);
    expect(ticketsIn(await site.read("/ticket?s=secret"))).toEqual([]);
    expect((await site.get(`/tinfo/${hash}`)).status).toBe(404);
    expect((await site.get("/tktview/bbbb")).status).toBe(404);
    expect(await site.find("secret", "alice")).toHaveLength(2);
    expect(await site.find("secret", "bob")).toEqual([]);
  });
});

it("links tickets and check-ins both ways", async () => {
  const site = communitySite();
  const id = await site.submit("bob", "/tktnew", { title: "Crash" });
  const fix = checkIn(site.repo, { files: { a: "1" }, comment: `Mend it [${id.slice(0, 10)}]` });
  const cause = checkIn(site.repo, { files: { a: "2" } });
  checkIn(site.repo, { files: { a: "3" }, comment: `Secret [${id}]`, private: true });
  await site.submit("bob", `/tktedit/${id}`, { content: `Broken by [this](${cause.hash.slice(0, 12)})` });
  for (const target of [`/tktview/${id}`, `/tkttimeline/${id}?y=ci`]) {
    expect(await site.read(target)).toContain(`/code/info/${fix.hash}`);
    expect(await site.read(target)).not.toContain("Secret");
  }
  for (const checkin of [fix, cause]) {
    expect(ticketsAround(site.repo, Sight.public(site.repo), checkin).map((ticket) => ticket.id)).toEqual([id]);
  }
});

it("links the hashes in a comment of Fossil's type for plain text with links, and takes nothing else for markup", async () => {
  const site = communitySite();
  const prefix = checkIn(site.repo).hash.slice(0, 10);
  const values = { icomment: `</verbatim><b>See</b> [${prefix}]`, mimetype: "text/x-fossil-plain" };
  const fields = Object.entries(values).map(([name, value]) => ({ name, value }));
  addArtifact(site.repo, { kind: "ticket", id: "a".repeat(40), fields });
  const page = await site.read("/tktview/aaaa");
  expect(page).toContain("&lt;/verbatim&gt;&lt;b&gt;See&lt;/b&gt;");
  expect(page).toContain(`<a href="/code/info/${prefix}">[${prefix}]</a>`);
});
