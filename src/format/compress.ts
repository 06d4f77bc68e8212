// Fossil's compressed form, for blobs and sync messages: the plain length in four bytes, then a zlib stream.
import type { ZlibOptions } from "node:zlib";
import { inflate } from "../runtime/bindings.ts";
import { zlib } from "../runtime/builtins.ts";
import { Corrupt, TooLarge } from "./errors.ts";
import { MAX_INFLATED_BYTES } from "./limits.ts";

const HEADER_BYTES = 4;
const START_BYTES = 2048;

/** Most deltas are this small, and clearing zlib's usual tables takes longer than compressing one. */
const SMALL_BYTES = 1024;
const SMALL_TABLES: ZlibOptions = { windowBits: 11, memLevel: 4, chunkSize: 2 * SMALL_BYTES };
const QUICK: ZlibOptions = { level: 1 };

export function compress(plain: Uint8Array, { isQuick = false } = {}): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32BE(plain.length);
  const options = plain.length <= SMALL_BYTES ? SMALL_TABLES : isQuick ? QUICK : {};
  return Buffer.concat([header, zlib().deflateSync(plain, options)]);
}

/** The size that the data claims. It is refused if it inflates to more. */
export function inflatedSize(packed: Buffer): number {
  return packed.length > HEADER_BYTES ? packed.readUInt32BE() : 0;
}

/** The first few lines, at little cost whatever the whole would inflate to. */
export function inflateStart(packed: Buffer): Buffer {
  const options = { finishFlush: zlib().constants.Z_SYNC_FLUSH };
  return unlessDamaged(() => zlib().inflateSync(packed.subarray(HEADER_BYTES, START_BYTES), options));
}

export function decompress(packed: Buffer): Buffer {
  if (packed.length <= HEADER_BYTES) {
    if (packed.some((byte) => byte !== 0)) {
      throw new Corrupt("The compressed data is cut short.");
    }
    return Buffer.alloc(0);
  }
  const size = inflatedSize(packed);
  if (size > MAX_INFLATED_BYTES) {
    throw new TooLarge(`The data inflates to ${size} bytes; the limit is ${MAX_INFLATED_BYTES}.`);
  }
  return unlessDamaged(() => inflate(packed.subarray(HEADER_BYTES), size));
}

function unlessDamaged(work: () => Buffer): Buffer {
  try {
    return work();
  } catch (cause) {
    throw new Corrupt("The compressed data is damaged or cut short.", { cause });
  }
}
