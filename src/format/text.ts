// The one place where bytes become text, so that every reader accepts files as people really save them.

/** How much of a file is looked at to tell its kind. */
const SAMPLE_BYTES = 8000;

/** Where Windows-1252 differs from Latin-1: bytes 0x80 to 0x9f. Node 20's own decoder gets these wrong. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252. */
export function decodeText(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order !== undefined) {
    const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
    return withoutMark((order === "big" ? units.swap16() : units).toString("utf16le"));
  }
  const text = bytes.toString();
  if (isMostlyUtf8(text, bytes)) {
    return withoutMark(text);
  }
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte);
}

export function isBinary(bytes: Buffer): boolean {
  return bytes.subarray(0, SAMPLE_BYTES).includes(0) && utf16Order(bytes) === undefined;
}

/** Turns CRLF and a lone CR into LF. */
export function normalizeNewlines(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** Orders by UTF-8 bytes, as Fossil and SQLite do. */
export function compareBytes(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}

/** One stray byte in a UTF-8 file should not turn all its other characters into pairs of Latin letters. */
function isMostlyUtf8(text: string, bytes: Buffer): boolean {
  if (!text.includes("\ufffd") || Buffer.from(text).equals(bytes)) {
    return true;
  }
  const invalid = text.match(/\ufffd/g)?.length ?? 0;
  const valid = text.match(/[\x80-\ufffc]/g)?.length ?? 0;
  return valid > invalid;
}

function withoutMark(text: string): string {
  return text.replace(/^\ufeff+/, "");
}

function utf16Order(bytes: Buffer): "little" | "big" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) {
    return "little";
  }
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return "big";
  }
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (bytes.length % 2 !== 0 || !sample.includes(0)) {
    return undefined;
  }
  if (isMostlyAscii(sample, (offset) => sample.readUInt16LE(offset))) {
    return "little";
  }
  return isMostlyAscii(sample, (offset) => sample.readUInt16BE(offset)) ? "big" : undefined;
}

/** Without a mark, UTF-16 shows itself by units that are printable ASCII and none that are control codes. */
function isMostlyAscii(sample: Buffer, unitAt: (offset: number) => number): boolean {
  let printable = 0;
  for (let offset = 0; offset < sample.length; offset += 2) {
    const unit = unitAt(offset);
    if (unit < 0x20 && (unit < 0x09 || unit > 0x0d)) {
      return false;
    }
    printable += unit < 0x7f ? 1 : 0;
  }
  return printable > sample.length / 4;
}
