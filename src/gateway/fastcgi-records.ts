// The wire format of FastCGI 1.0: records, and the name-value pairs that some of them carry.
import { BadInput } from "../format/errors.ts";

export const RecordType = {
  beginRequest: 1,
  abortRequest: 2,
  endRequest: 3,
  params: 4,
  stdin: 5,
  stdout: 6,
  getValues: 9,
  getValuesResult: 10,
  unknownType: 11,
} as const;

export interface FastCgiRecord {
  readonly type: number;
  /** 0 for a record that concerns the connection. */
  readonly id: number;
  readonly content: Buffer;
}

const VERSION = 1;
const HEADER_BYTES = 8;
/** The most that fits in a record and needs no padding. */
const MAX_CONTENT_BYTES = 65_528;
const LONG_LENGTH_BIT = 0x80;

/** Finds records in bytes that arrive in pieces of any size. */
export class RecordReader {
  private pieces: Buffer[] = [];
  private held = 0;
  private needed = HEADER_BYTES;

  /** The records that this piece completes. */
  push(piece: Buffer): FastCgiRecord[] {
    this.pieces.push(piece);
    this.held += piece.length;
    if (this.held < this.needed) {
      return [];
    }
    let rest = this.pieces.length === 1 ? piece : Buffer.concat(this.pieces);
    const records: FastCgiRecord[] = [];
    for (this.needed = recordLength(rest); rest.length >= this.needed; this.needed = recordLength(rest)) {
      const content = rest.subarray(HEADER_BYTES, HEADER_BYTES + rest.readUInt16BE(4));
      records.push({ type: rest.readUInt8(1), id: rest.readUInt16BE(2), content });
      rest = rest.subarray(this.needed);
    }
    this.pieces = rest.length === 0 ? [] : [rest];
    this.held = rest.length;
    return records;
  }
}

/** As many bytes as the first record is known to need. */
function recordLength(bytes: Buffer): number {
  if (bytes.length < HEADER_BYTES) {
    return HEADER_BYTES;
  }
  if (bytes[0] !== VERSION) {
    throw new BadInput("This is not a FastCGI record.");
  }
  return HEADER_BYTES + bytes.readUInt16BE(4) + bytes.readUInt8(6);
}

/** As many records as the content needs. Empty content makes the one empty record that ends a stream. */
export function encodeRecords(type: number, id: number, content: Uint8Array): Buffer {
  const parts: Uint8Array[] = [];
  for (let start = 0; start === 0 || start < content.length; start += MAX_CONTENT_BYTES) {
    const part = content.subarray(start, start + MAX_CONTENT_BYTES);
    parts.push(Buffer.from([VERSION, type, id >> 8, id, part.length >> 8, part.length, 0, 0]), part);
  }
  return Buffer.concat(parts);
}

export function decodePairs(bytes: Buffer): [string, string][] {
  let offset = 0;
  function advance(count: number): number {
    if (offset + count > bytes.length) {
      throw new BadInput("A FastCGI parameter is cut short.");
    }
    offset += count;
    return offset - count;
  }
  const length = (): number =>
    (bytes[offset] ?? 0) < LONG_LENGTH_BIT ? bytes.readUInt8(advance(1)) : bytes.readUInt32BE(advance(4)) - 2 ** 31;
  const text = (count: number): string => bytes.toString("utf8", advance(count), offset);

  const pairs: [string, string][] = [];
  while (offset < bytes.length) {
    const [nameLength, valueLength] = [length(), length()];
    pairs.push([text(nameLength), text(valueLength)]);
  }
  return pairs;
}

export function encodePairs(pairs: readonly (readonly [string, string])[]): Buffer {
  const parts = pairs.flatMap((pair) => {
    const texts = pair.map((text) => Buffer.from(text));
    return [...texts.map(({ length }) => encodeLength(length)), ...texts];
  });
  return Buffer.concat(parts);
}

function encodeLength(length: number): Buffer {
  const long = [(length >> 24) | LONG_LENGTH_BIT, length >> 16, length >> 8, length];
  return Buffer.from(length < LONG_LENGTH_BIT ? [length] : long);
}
