// Workers take one job at a time from a single queue, so no request waits behind a slow one while a worker is free.
import { Unavailable } from "../format/errors.ts";
import type { Job } from "../host/answer.ts";
import type { Response } from "../web/response.ts";
import { WorkerProcess } from "./worker-process.ts";

/** A worker that has been on one job for this long is counted out, and a spare may start in its place. */
const SLOW_MS = 250;
const MAX_SPARES = 8;
/** How long a worker beyond those kept ready may be idle. */
const IDLE_MS = 30_000;
const MAX_WAITING = 4096;

export interface PoolOptions {
  /** How many jobs are worked on at once, slow ones aside. */
  readonly size: number;
  /** How many workers run even when there is nothing to do. */
  readonly keptReady: number;
  log(message: string): void;
}

interface Member {
  readonly worker: WorkerProcess;
  isBusy: boolean;
  /** When it last began or finished a job. */
  since: number;
}

interface Waiting {
  readonly job: Job;
  resolve(response: Response): void;
  reject(error: unknown): void;
}

export class WorkerPool {
  private readonly members = new Set<Member>();
  private readonly waiting: Waiting[] = [];
  private readonly sweeper = setInterval(() => this.sweep(), IDLE_MS / 2).unref();
  private review: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(private readonly options: PoolOptions) {
    this.assign();
  }

  readonly produce = (job: Job): Promise<Response> =>
    new Promise((resolve, reject) => {
      if (this.waiting.length >= MAX_WAITING || this.isClosed) {
        throw new Unavailable("The server is too busy. Try again in a moment.");
      }
      this.waiting.push({ job, resolve, reject });
      this.assign();
    });

  /** Resolves when every worker has finished what it has begun. */
  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.sweeper);
    const workers = [...this.members].map(({ worker }) => worker);
    for (const worker of workers) {
      worker.retire();
    }
    await Promise.all(workers.map((worker) => worker.ended));
  }

  private assign(): void {
    if (this.isClosed) {
      return;
    }
    // One that is not feeding a download comes first, and then the oldest, so that spares fall idle.
    const free = this.active().filter(({ worker, isBusy }) => worker.state === "ready" && !isBusy);
    for (const member of free.sort((a, b) => a.worker.openReplies - b.worker.openReplies)) {
      const next = this.waiting.shift();
      if (next !== undefined) {
        this.run(member, next);
      }
    }
    while (this.isShortHanded()) {
      this.start();
    }
    if (this.waiting.length > 0) {
      this.review ??= setTimeout(() => {
        this.review = undefined;
        this.assign();
      }, SLOW_MS / 2);
    }
  }

  private active(): Member[] {
    return [...this.members].filter(({ worker }) => worker.state === "starting" || worker.state === "ready");
  }

  private isShortHanded(): boolean {
    const { size, keptReady } = this.options;
    const active = this.active();
    const starting = active.filter(({ worker }) => worker.state === "starting");
    const prompt = active.filter(({ isBusy, since }) => !isBusy || Date.now() - since < SLOW_MS);
    const isWanted = this.waiting.length > starting.length && prompt.length < size;
    return active.length < keptReady || (isWanted && active.length < size + MAX_SPARES);
  }

  private run(member: Member, { job, resolve, reject }: Waiting): void {
    Object.assign(member, { isBusy: true, since: Date.now() });
    member.worker
      .produce(job)
      .finally(() => {
        Object.assign(member, { isBusy: false, since: Date.now() });
        this.assign();
      })
      .then(resolve, reject);
  }

  private start(): void {
    const worker = new WorkerProcess(() => this.assign());
    const member = { worker, isBusy: false, since: Date.now() };
    this.members.add(member);
    void worker.ended.then((cause) => {
      this.members.delete(member);
      if (worker.hasStarted) {
        this.assign();
      } else if (!this.isClosed) {
        this.noteFailedStart(cause);
      }
    });
  }

  /** Another try is left to the next request, since it would most likely fail in the same way. */
  private noteFailedStart(cause: string): void {
    this.options.log(`a worker could not start (${cause})`);
    for (const { reject } of this.active().length === 0 ? this.waiting.splice(0) : []) {
      reject(new Unavailable("The server cannot start a worker. The error log has the cause."));
    }
  }

  private sweep(): void {
    for (const { worker, isBusy, since } of this.active().slice(Math.max(1, this.options.keptReady))) {
      if (!isBusy && Date.now() - since > IDLE_MS) {
        worker.retire();
      }
    }
  }
}
