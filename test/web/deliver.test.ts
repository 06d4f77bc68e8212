import { Readable } from "node:stream";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { deliver } from "../../src/web/deliver.ts";
import { respond, withCookies, withHeaders } from "../../src/web/response.ts";
import { makeRequest } from "../support/site.ts";

const DIGITS = respond("0123456789", "video/mp4");
const PAGE = respond("word ".repeat(500), "text/html");

const send = (response, headers = {}, fields = {}) =>
  deliver(makeRequest("/", { headers, ...fields }), response, { compress: true });

it.each([
  ["bytes=0-1", 206, "01", "bytes 0-1/10"],
  ["bytes=8-", 206, "89", "bytes 8-9/10"],
  ["bytes=-3", 206, "789", "bytes 7-9/10"],
  ["bytes=-30", 206, "0123456789", "bytes 0-9/10"],
  ["bytes=9-99", 206, "9", "bytes 9-9/10"],
  ["bytes=10-", 416, expect.stringContaining("outside"), "bytes */10"],
  ["bytes=-0", 416, expect.stringContaining("outside"), "bytes */10"],
  ["bytes=5-2", 200, "0123456789", undefined],
  ["bytes=0-1,4-5", 200, "0123456789", undefined],
])("answers Range: %s with %i", (range, ...expected) => {
  const { status, body, headers } = send(DIGITS, { range });
  expect([status, String(body), headers["content-range"]]).toEqual(expected);
  expect(Number(headers["content-length"])).toBe(body.length);
});

it("sends a range only of the version that the client has", () => {
  const { etag } = send(DIGITS).headers;
  expect([etag, '"old"'].map((tag) => send(DIGITS, { range: "bytes=0-1", "if-range": tag }).status)).toEqual([
    206, 200,
  ]);
});

it("answers 304 to the ETag of either encoding, but only for an unchanged page that is found", () => {
  const known = { "if-none-match": `"other", ${send(PAGE, { "accept-encoding": "gzip" }).headers.etag}` };
  const replies = [PAGE, { ...PAGE, body: "new" }, { ...PAGE, status: 404 }].map((page) => send(page, known));
  expect(replies.map(({ status }) => status)).toEqual([304, 200, 404]);
  expect(send(PAGE, known, { method: "POST" }).status).toBe(200);
});

it.each([
  ["gzip, br", true],
  ["br, GZIP;q=0.5", true],
  ["gzip;q=0", false],
  ["gzip; q=0.0", false],
  ["br", false],
])("with Accept-Encoding: %s, compresses: %s", (accepted, isCompressed) => {
  const { body, headers } = send(PAGE, { "accept-encoding": accepted });
  expect(String(isCompressed ? gunzipSync(body) : body)).toBe(PAGE.body);
  expect(headers.vary).toContain("Accept-Encoding");
});

it("gives HEAD the length without the body, and closes a stream unread", () => {
  expect(send(DIGITS, {}, { method: "HEAD" })).toMatchObject({ body: "", headers: { "content-length": "10" } });
  const stream = Readable.from([Buffer.from("a")]);
  send(respond(stream, "text/plain"), {}, { method: "HEAD" });
  expect(stream.destroyed).toBe(true);
});

it("keeps anything personal out of shared caches", () => {
  const withNonce = withHeaders(PAGE, { "content-security-policy": `script-src 'nonce-${"a".repeat(48)}'` });
  const lasting = withHeaders(PAGE, { "cache-control": "public, max-age=60" });
  const personal = [send(withCookies(lasting, "a=1")), send(PAGE, { authorization: "Basic eA==" }), send(withNonce)];
  expect(personal.map(({ headers }) => headers["cache-control"])).toEqual(Array(3).fill("private, no-cache"));
  expect([send(PAGE), send(lasting)].map(({ headers }) => headers["cache-control"])).toEqual([
    "no-cache",
    "public, max-age=60",
  ]);
});
