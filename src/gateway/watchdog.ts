import type { Producer } from "../host/answer.ts";
import type { Watchdog } from "../host/time-limit.ts";

/** How long past its limit a process has to stop the work by itself, and to say so in a proper page. */
export const GRACE_MS = 1000;

/** The thread's whole program. The shared cells hold a deadline, or 0, and whether a reply has begun. */
const THREAD = `
const { writeSync } = require("node:fs");
const { cells, output, lastWords } = require("node:worker_threads").workerData;
for (;;) {
  const deadline = Atomics.load(cells, 0);
  const wait = deadline === 0n ? Infinity : Number(deadline - process.hrtime.bigint()) / 1e6;
  if (Atomics.wait(cells, 0, deadline, Math.max(0, wait)) === "timed-out") {
    try {
      writeSync(2, "shale: a request passed the time limit, and its process was ended\\n");
      if (Atomics.load(cells, 1) === 0n) writeSync(output, lastWords);
    } finally {
      process.kill(process.pid, "SIGKILL");
    }
  }
}`;

/**
 * For a process that answers one request and has no supervisor. The thread is costly, so it starts only when first
 * armed, which a request made wholly of synchronous work never does.
 */
export class ThreadWatchdog implements Watchdog {
  private cells: BigInt64Array | undefined;
  private hasReplied = false;

  constructor(
    private readonly output: number,
    /** What goes before a status code in this gateway; undefined if a reply cannot be written directly. */
    private readonly statusPrefix: string | undefined,
  ) {}

  arm(milliseconds: number): void {
    this.cells ??= this.start();
    Atomics.store(this.cells, 1, BigInt(this.hasReplied));
    Atomics.store(this.cells, 0, process.hrtime.bigint() + BigInt(milliseconds + GRACE_MS) * 1_000_000n);
    Atomics.notify(this.cells, 0);
  }

  /** The first stretch of work ends with the reply's head. Any later one makes a piece of its body. */
  disarm(): void {
    this.hasReplied = true;
    if (this.cells !== undefined) {
      Atomics.store(this.cells, 0, 0n);
      Atomics.notify(this.cells, 0);
    }
  }

  private start(): BigInt64Array {
    const cells = new BigInt64Array(new SharedArrayBuffer(16));
    const text = "The request was stopped, because it passed the time limit.\n";
    const head = `503 Service Unavailable\r\ncontent-type: text/plain\r\ncontent-length: ${text.length}\r\n\r\n`;
    const lastWords = this.statusPrefix === undefined ? "" : this.statusPrefix + head + text;
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    const workerData = { cells, output: this.output, lastWords };
    // With its own output streams, the thread leaves ours alone; otherwise Node would make them non-blocking.
    new Worker(THREAD, { eval: true, workerData, stdout: true, stderr: true }).unref();
    return cells;
  }
}

/** Makes replies in this process. */
export function watchedProducer(watchdog: Watchdog): Producer {
  return async (job) => (await import("../host/produce.ts")).produce(job, watchdog);
}
