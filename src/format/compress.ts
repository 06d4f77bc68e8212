// Fossil's compressed form, for blobs and sync messages: the plain length in four bytes, then a zlib stream.
import { zlib } from "../runtime/builtins.ts";
import { Corrupt, TooLarge } from "./errors.ts";
import { MAX_INFLATED_BYTES } from "./limits.ts";

const HEADER_BYTES = 4;

export function compress(plain: Uint8Array): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32BE(plain.length);
  return Buffer.concat([header, zlib().deflateSync(plain)]);
}

export function decompress(packed: Buffer): Buffer {
  if (packed.length <= HEADER_BYTES) {
    if (packed.some((byte) => byte !== 0)) {
      throw new Corrupt("The compressed data is cut short.");
    }
    return Buffer.alloc(0);
  }
  const size = packed.readUInt32BE();
  if (size > MAX_INFLATED_BYTES) {
    throw new TooLarge(`The data inflates to ${size} bytes; the limit is ${MAX_INFLATED_BYTES}.`);
  }
  try {
    // One chunk of the right size spares zlib from growing and joining buffers.
    const chunkSize = Math.max(size + 1, zlib().constants.Z_MIN_CHUNK);
    return zlib().inflateSync(packed.subarray(HEADER_BYTES), { chunkSize, maxOutputLength: size + 1 });
  } catch (cause) {
    throw new Corrupt("The compressed data is damaged.", { cause });
  }
}
