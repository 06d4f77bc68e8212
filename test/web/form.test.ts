import { expect, it } from "vitest";
import { MAX_FORM_FIELDS, MAX_PAGE_BYTES } from "../../src/format/limits.ts";
import { testSite } from "../support/site.ts";

const site = testSite();

it.each([URLSearchParams, FormData])("takes a form of as many fields as the limit, and no more", async (Form) => {
  const form = new Form();
  for (let index = 0; index < MAX_FORM_FIELDS; index++) {
    form.append("content", "Text");
  }
  expect((await site.post("/wikisandbox", form)).status).toBe(200);
  form.append("content", "Text");
  const { status, text } = await site.post("/wikisandbox", form);
  expect([status, text.includes("at most 10,000 fields")]).toEqual([413, true]);
});

it("hands a refused text back, unless it is many times the size of any page", async () => {
  const save = (length) => site.post("/wikiedit", { name: "Big", content: "a".repeat(length) }, { as: "bob" });
  expect((await save(MAX_PAGE_BYTES + 1)).text.length).toBeGreaterThan(MAX_PAGE_BYTES);
  const { status, text } = await save(5 * MAX_PAGE_BYTES);
  expect([status, text.includes("too large to hand back"), text.length < 50_000]).toEqual([413, true, true]);
});

it("hands back the text sent to an unknown page, but offers no form", async () => {
  const { status, text } = await site.post("/nowhere", { content: "Mine" });
  expect([status, text.includes("Mine"), text.includes("Send again")]).toEqual([404, true, false]);
});
