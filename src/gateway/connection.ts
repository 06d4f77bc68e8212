import type { Writable } from "node:stream";

/** How long a client may send nothing of a request, or take nothing of a reply. */
export const STALL_MS = 60_000;

/** Writes each piece once the client has taken those before it. False if the client left or stalled first. */
export async function send(output: Writable, pieces: AsyncIterable<Uint8Array>): Promise<boolean> {
  for await (const piece of pieces) {
    if (output.destroyed || !(output.write(piece) || (await drained(output)))) {
      return false;
    }
  }
  return true;
}

function drained(output: Writable): Promise<boolean> {
  return new Promise((resolve) => {
    const settle = (): void => {
      output.off("drain", settle).off("close", settle);
      resolve(!output.destroyed);
    };
    output.on("drain", settle).on("close", settle);
  });
}
