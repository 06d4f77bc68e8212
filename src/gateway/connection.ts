// What the gateways that read from sockets have in common.
import type { Writable } from "node:stream";
import { TooLarge } from "../format/errors.ts";
import { MAX_REQUEST_BYTES } from "../format/limits.ts";
import { checkBodySize } from "./gateway.ts";

/** How long a client may send nothing of a request, or take nothing of a reply. */
export const STALL_MS = 60_000;

/** Of a request's headers, or of the variables that stand for them. */
export const MAX_HEAD_BYTES = 128 * 1024;

export const SLICE_BYTES = 256 * 1024;

/** Bytes that arrive in pieces. Past the limit they are only counted, so that the refusal can follow the request. */
export class Gathered {
  length = 0;
  private store = Buffer.alloc(0);

  constructor(private readonly limit = MAX_REQUEST_BYTES) {}

  /** Copies the piece: a list of very small ones would take many times the memory of their bytes. */
  add(piece: Buffer): void {
    const start = this.length;
    this.length += piece.length;
    if (this.length > this.limit) {
      this.store = Buffer.alloc(0);
      return;
    }
    if (this.length > this.store.length) {
      const larger = Buffer.allocUnsafe(Math.min(Math.max(this.length, 2 * start), this.limit));
      this.store.copy(larger, 0, 0, start);
      this.store = larger;
    }
    piece.copy(this.store, start);
  }

  bytes(): Buffer {
    checkBodySize(this.length);
    if (this.length > this.limit) {
      throw new TooLarge(`The request's headers are larger than the limit of ${this.limit / 1024} kB.`);
    }
    return this.store.subarray(0, this.length);
  }
}

/** Writes each piece once the client has taken those before it. False if the client left or stalled first. */
export async function send(
  output: Writable,
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<boolean> {
  for await (const piece of pieces) {
    // In slices, so that a slow client of a large piece is seen to make progress.
    for (let start = 0; start < piece.length; start += SLICE_BYTES) {
      const slice = piece.subarray(start, start + SLICE_BYTES);
      if (output.destroyed || !(output.write(slice) || (await drained(output)))) {
        return false;
      }
    }
  }
  return true;
}

function drained(output: Writable): Promise<boolean> {
  return new Promise((resolve) => {
    const settle = (): void => {
      clearTimeout(timer);
      output.off("drain", settle).off("close", settle);
      resolve(!output.destroyed);
    };
    const timer = setTimeout(() => {
      output.destroy();
      settle();
    }, STALL_MS);
    output.on("drain", settle).on("close", settle);
  });
}
