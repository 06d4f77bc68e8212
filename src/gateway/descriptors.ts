// Blocking input and output. Node's streams would cost a cold start more than the rest of a cached request.
import { fstatSync, readSync, writeSync } from "node:fs";
import { errorCode } from "../format/errors.ts";

export const STANDARD_INPUT = 0;
export const STANDARD_OUTPUT = 1;

const PIECE_BYTES = 64 * 1024;
const RETRY_MS = 2;

/** Up to `limit` bytes; fewer only at the end of the input. */
export function readUpTo(descriptor: number, limit: number): Buffer {
  const pieces: Buffer[] = [];
  for (let total = 0; total < limit; ) {
    const piece = Buffer.allocUnsafe(Math.min(PIECE_BYTES, limit - total));
    const count = whenReady(() => readSync(descriptor, piece));
    if (count === 0) {
      break;
    }
    pieces.push(count === piece.length ? piece : Buffer.from(piece.subarray(0, count)));
    total += count;
  }
  return Buffer.concat(pieces);
}

/** The same, keeping nothing. */
export function skipUpTo(descriptor: number, limit: number): void {
  const piece = Buffer.allocUnsafe(PIECE_BYTES);
  for (let left = limit, count = 1; left > 0 && count > 0; left -= count) {
    count = whenReady(() => readSync(descriptor, piece, 0, Math.min(PIECE_BYTES, left), null));
  }
}

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let offset = 0; offset < bytes.length; ) {
    offset += whenReady(() => writeSync(descriptor, bytes, offset));
  }
}

/** Whether a FastCGI server started us. A socket is not proof: Apache's mod_cgid gives plain CGI a connected one. */
export function isInputListening(): boolean {
  if (!fstatSync(STANDARD_INPUT).isSocket()) {
    return false;
  }
  try {
    writeSync(STANDARD_INPUT, "");
    return false;
  } catch (error) {
    // A listening TCP socket fails in the same way as a connection that the server has finished with.
    const awaitsReply = process.env.REQUEST_METHOD !== undefined && !fstatSync(STANDARD_OUTPUT).isCharacterDevice();
    return errorCode(error) === "ENOTCONN" || !awaitsReply;
  }
}

/** A server may hand over descriptors that do not block. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") {
        throw error;
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
