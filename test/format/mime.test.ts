import { expect, it } from "vitest";
import { contentTypeOf, mimetypeOf } from "../../src/format/mime.ts";

it.each([
  ["m.wasm", "application/wasm"],
  ["m.mjs", "text/javascript; charset=utf-8"],
  ["s.m4a", "audio/mp4"],
  ["a/PHOTO.JPG", "image/jpeg"],
  ["main.ts", "text/plain; charset=utf-8"],
  ["v1.2/png", "application/octet-stream"],
  ["a.constructor", "application/octet-stream"],
])("%s is %s", (path, type) => {
  expect(contentTypeOf(mimetypeOf(path))).toBe(type);
});

it("lets the mimetypes setting add and override, however its lines are typed", () => {
  const setting = "# ours\r\n.FOO  Text/X-Foo\r\n  md text/plain\r\npng nonsense\r\n";
  const types = ["a.foo", "a.md", "a.png"].map((path) => mimetypeOf(path, setting));
  expect(types).toEqual(["text/x-foo", "text/plain", "image/png"]);
});
