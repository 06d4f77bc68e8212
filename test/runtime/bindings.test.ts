import { spawnSync } from "node:child_process";
import { hash, randomBytes } from "node:crypto";
import { deflateSync, gunzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { gzip, hexDigest, inflate } from "../../src/runtime/bindings.ts";

const PLAIN = Buffer.from("The same few words. ".repeat(500));

it.each(["md5", "sha1", "sha256", "sha3-256"])("%s is the same as node:crypto's", (algorithm) => {
  const data = fc.oneof(fc.string({ unit: "binary" }), fc.uint8Array());
  fc.assert(fc.property(data, (input) => hexDigest(algorithm, input) === hash(algorithm, input)));
});

it.each([0, 1, 1024, 65_536, 3_000_000])("%i bytes that cannot be compressed come back whole", (length) => {
  const bytes = randomBytes(length + 3).subarray(3);
  expect(gunzipSync(gzip(bytes, 3)).equals(bytes)).toBe(true);
  expect(inflate(deflateSync(bytes), length).equals(bytes)).toBe(true);
});

it("a stream inflates whatever its window, and whatever room is left over", () => {
  expect(inflate(deflateSync(PLAIN, { windowBits: 9 }), PLAIN.length + 100)).toEqual(PLAIN);
});

it.each([
  ["is cut short", (stream) => stream.subarray(0, -1), PLAIN.length, "unexpected end of file"],
  ["has the wrong checksum", (stream) => stream.fill(0, stream.length - 4), PLAIN.length, "incorrect data check"],
  ["is no stream", () => PLAIN, PLAIN.length, "incorrect header check"],
  ["holds one byte too many", (stream) => stream, PLAIN.length - 1, "longer than 9999 bytes"],
  ["holds far too much", (stream) => stream, 10, "longer than 10 bytes"],
])("a stream that %s is refused", (_, change, size, reason) => {
  expect(() => inflate(change(deflateSync(PLAIN)), size)).toThrow(reason);
});

it.each([
  ["--pending-deprecation", ["mine"]],
  ["--no-deprecation", []],
])("under %s, only the deprecations of others are reported", (flag, expected) => {
  const program = `import { gzip, hexDigest } from "./src/runtime/bindings.ts";
    hexDigest("md5", gzip(Buffer.alloc(1), 1));
    process.emitWarning("mine", "DeprecationWarning");`;
  const words = [flag, "--import", "tsx", "--input-type=module", "-e", program];
  const { status, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
  expect([status, stderr.match(/mine|process\.binding/g) ?? []]).toEqual([0, expected]);
});
