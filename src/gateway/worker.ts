// A worker process: it makes the replies that its server asks for, and knows nothing of clients.
import { describeError } from "../format/errors.ts";
import type { Job } from "../host/answer.ts";
import { produce } from "../host/produce.ts";
import { isProcessTainted, type Watchdog } from "../host/time-limit.ts";
import { limitHeapGrowth } from "../runtime/v8-flags.ts";
import { isWhole } from "../web/response.ts";
import { closeReader, type Stream } from "../web/stream.ts";
import { type Order, READY, type Report } from "./worker-messages.ts";

type Result = Omit<Report, "id" | "isTainted">;

/** The server kills a worker that does not report in time. */
const SERVER: Watchdog = { isAlwaysArmed: true, arm() {}, disarm() {} };

const streams = new Map<number, { body: Stream; reader: AsyncIterator<Uint8Array> }>();

export function runWorker(): void {
  process.title = "shale worker";
  // A signal to the whole service is for the server, which lets requests finish and then lets go of its workers.
  process.on("SIGTERM", () => {}).on("SIGINT", () => {});
  process.on("disconnect", () => process.exit());
  process.on("message", async (order: Order) => {
    const { id } = order;
    if (order.kind === "close") {
      close(id);
      return;
    }
    const result = await (order.kind === "produce" ? begin(id, order.job) : read(id));
    tell({ ...result, id, isTainted: isProcessTainted() });
    // Not sooner, since the first reply loads most of the chunks.
    if (order.kind === "produce" && id === 0) {
      limitHeapGrowth();
    }
  });
  tell(READY);
}

/** Sending fails only if the server has gone, and then `disconnect` follows. */
function tell(message: Report | typeof READY): void {
  process.send?.(message, () => {});
}

async function begin(id: number, job: Job): Promise<Result> {
  const { status, headers, cookies, validUntil, body } = await produce(job, SERVER);
  const head = { status, headers, cookies, validUntil };
  if (isWhole(body)) {
    return { head, bytes: body };
  }
  streams.set(id, { body, reader: body[Symbol.asyncIterator]() });
  return { head };
}

async function read(id: number): Promise<Result> {
  try {
    const next = await streams.get(id)?.reader.next();
    return next === undefined || next.done ? {} : { bytes: next.value };
  } catch (error) {
    return { failure: describeError(error) };
  }
}

function close(id: number): void {
  const stream = streams.get(id);
  if (stream !== undefined) {
    streams.delete(id);
    closeReader(stream.body, stream.reader);
  }
}
