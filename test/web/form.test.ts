import { expect, it } from "vitest";
import { readParams } from "../../src/web/form.ts";
import { makeRequest } from "../support/site.ts";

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
