import { expect, it } from "vitest";
import { decodeText, isBinary } from "../../src/format/text.ts";

const TEXT = "# Café “menu” – 5 €\n";
const utf16 = Buffer.from(`\ufeff${TEXT}`, "utf16le");

it.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16", utf16],
  ["big-endian UTF-16", Buffer.from(utf16).swap16()],
  ["UTF-16 without a mark", utf16.subarray(2)],
  ["big-endian UTF-16 without a mark", Buffer.from(utf16.subarray(2)).swap16()],
  ["Windows-1252", Buffer.from("# Caf\xe9 \x93menu\x94 \x96 5 \x80\n", "latin1")],
])("reads %s", (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
  expect(isBinary(bytes)).toBe(false);
});

it("keeps UTF-8 that has one stray byte", () => {
  expect(decodeText(Buffer.concat([Buffer.from(TEXT), Buffer.from([0xe9])]))).toBe(`${TEXT}\ufffd`);
});

it("tells an image from text", () => {
  expect(isBinary(Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"))).toBe(true);
});
