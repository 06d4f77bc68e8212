export type Stream = AsyncIterable<Uint8Array>;

/** Lets go of a body that will not be read. */
export function discard(body: Stream): void {
  closeReader(body, body[Symbol.asyncIterator]());
}

/** Closing a reader that has read nothing does not reach a Node stream behind it, which may hold a file open. */
export function closeReader(body: Stream, reader: AsyncIterator<Uint8Array>): void {
  reader.return?.().catch(() => {});
  if ("destroy" in body && typeof body.destroy === "function") {
    body.destroy();
  }
}

/**
 * A body whose pieces come from `read`, until it gives undefined. `close` is called once, however the body ends: unlike
 * a generator's `finally`, even if it is dropped before its first piece.
 */
export function streamOf(read: () => Promise<Uint8Array | undefined>, close: () => void): Stream {
  let isOpen = true;
  async function end(): Promise<IteratorReturnResult<undefined>> {
    if (isOpen) {
      isOpen = false;
      close();
    }
    return { done: true, value: undefined };
  }
  async function next(): Promise<IteratorResult<Uint8Array>> {
    try {
      const value = isOpen ? await read() : undefined;
      return value === undefined ? end() : { done: false, value };
    } catch (error) {
      await end();
      throw error;
    }
  }
  return { [Symbol.asyncIterator]: () => ({ next, return: end }) };
}
