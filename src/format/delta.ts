// Fossil's delta format. The fossil-delta package makes deltas; applying them is done here because the package copies
// byte by byte through an array, which is too slow for chains that are thousands long.
import { Corrupt, TooLarge } from "./errors.ts";
import { MAX_INFLATED_BYTES } from "./limits.ts";

const ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz~";
const DIGITS = Int8Array.from({ length: 256 }, (_, byte) => ALPHABET.indexOf(String.fromCharCode(byte)));

class DeltaReader {
  private position = 0;

  constructor(private readonly delta: Buffer) {}

  number(): number {
    let value = 0;
    for (;;) {
      const digit = DIGITS[this.delta[this.position] ?? 0] ?? -1;
      if (digit < 0) {
        return value;
      }
      value = value * ALPHABET.length + digit;
      this.position++;
    }
  }

  operator(): string {
    return String.fromCharCode(this.delta[this.position++] ?? 0);
  }

  /** A number, and the character that must end it. */
  numberBefore(end: string): number {
    const value = this.number();
    if (this.operator() !== end) {
      throw new Corrupt("A delta is malformed.");
    }
    return value;
  }

  /** Passes over literal bytes and returns where they began. */
  skip(length: number): number {
    this.position += length;
    return this.position - length;
  }
}

export function deltaTargetSize(delta: Buffer): number {
  return new DeltaReader(delta).numberBefore("\n");
}

/** The checksum is skipped on request, where the hash is checked instead, or the end of the chain. */
export function applyDelta(source: Buffer, delta: Buffer, verify = true): Buffer {
  const reader = new DeltaReader(delta);
  const size = reader.numberBefore("\n");
  if (size > MAX_INFLATED_BYTES) {
    throw new TooLarge(`A delta makes ${size} bytes; the limit is ${MAX_INFLATED_BYTES}.`);
  }
  const target = Buffer.allocUnsafe(size);
  let filled = 0;
  for (;;) {
    const count = reader.number();
    const operator = reader.operator();
    if (operator === ";") {
      if (filled !== size || (verify && count !== checksum(target))) {
        throw new Corrupt("A delta does not make the text that it promises.");
      }
      return target;
    }
    if (operator !== "@" && operator !== ":") {
      throw new Corrupt("A delta is malformed.");
    }
    const from = operator === "@" ? source : delta;
    const start = operator === "@" ? reader.numberBefore(",") : reader.skip(count);
    if (start + count > from.length || filled + count > size) {
      throw new Corrupt("A delta reaches past the end of its text.");
    }
    filled += from.copy(target, filled, start, start + count);
  }
}

export function createDelta(source: Buffer, target: Buffer): Buffer {
  const library = require("fossil-delta") as typeof import("fossil-delta");
  return Buffer.from(library.createDelta<Uint8Array>(source, target));
}

function checksum(bytes: Buffer): number {
  const whole = bytes.length - (bytes.length % 4);
  const tail = Buffer.alloc(4);
  bytes.copy(tail, 0, whole);
  const words = new DataView(bytes.buffer, bytes.byteOffset, whole);
  let sum = tail.readInt32BE();
  for (let offset = 0; offset < whole; offset += 4) {
    sum = (sum + words.getInt32(offset)) | 0;
  }
  return sum >>> 0;
}
