import { expect, it } from "vitest";
import { MAX_FORM_FIELDS, MAX_PAGE_BYTES } from "../../src/format/limits.ts";
import { readParams } from "../../src/web/form.ts";
import { makeRequest, testSite } from "../support/site.ts";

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

it.each([
  ["most of the body", 0, true],
  ["a small part of the body", 100_000, false],
])("a file that is %s arrives whole", async (_, otherBytes, sharesMemory) => {
  const file = Buffer.alloc(20_000, "bytes \xff\0", "latin1");
  const form = new FormData();
  form.set("comment", "x".repeat(otherBytes));
  form.set("f", new Blob([file]), "file.bin");
  const encoded = new Response(form);
  const body = Buffer.from(await encoded.arrayBuffer());
  const headers = { "content-type": encoded.headers.get("content-type") };
  const { bytes } = (await readParams(makeRequest("/", { method: "POST", headers, body }))).upload("f");
  expect(bytes.equals(file)).toBe(true);
  expect(bytes.buffer === body.buffer).toBe(sharesMemory);
});
