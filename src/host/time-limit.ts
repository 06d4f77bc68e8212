import { Unavailable } from "../format/errors.ts";
import { runWithin } from "../runtime/interrupt.ts";

/** Ends the process from outside, for work that nothing inside it can stop. */
export interface Watchdog {
  /** It needs no arming, so work that may be cut off with its process needs no other guard. */
  readonly isAlwaysArmed?: boolean;
  /** The process is ended unless `disarm` comes soon after this many milliseconds. */
  arm(milliseconds: number): void;
  disarm(): void;
}

let hasStoppedWork = false;

/** Stopped code runs no `finally`, and may have left anything half done. Such a process should take no more requests. */
export function isProcessTainted(): boolean {
  return hasStoppedWork;
}

export function timeIsUp(seconds: number): Unavailable {
  return new Unavailable(`The request was stopped, because it passed the time limit of ${seconds} s.`);
}

/** The time that one request may use. Time spent waiting for the client to take a reply does not count. */
export class TimeLimit {
  private leftMs: number;
  private deadline = 0;

  constructor(
    /** 0 for no limit. */
    private readonly seconds: number,
    /** Undoes what stopped work has left open. */
    private readonly onStop: () => void,
    private readonly watchdog?: Watchdog,
  ) {
    this.leftMs = seconds * 1000;
  }

  /** Runs the clock while the work lasts. */
  async spend<T>(work: () => Promise<T>): Promise<T> {
    this.deadline = now() + this.leftMs;
    try {
      return await work();
    } finally {
      this.leftMs = this.deadline - now();
      this.watchdog?.disarm();
    }
  }

  /**
   * Stops the work when time is up. If it returns a promise, that is rejected then. Repeatable work has no text to hand
   * back to its visitor, so it may be left to the watchdog.
   */
  guard<T>(work: () => T, isRepeatable = false): T {
    if (this.seconds === 0) {
      return work();
    }
    // A guard of our own costs a thread, which is a tenth of a small page.
    const isGuarded = !isRepeatable || !this.watchdog?.isAlwaysArmed;
    const result = isGuarded ? runWithin(this.remaining(), work, () => this.stop()) : work();
    return result instanceof Promise ? (this.race(result) as T) : result;
  }

  /** Cheaper than `guard`, but leaves work that never pauses to the watchdog. */
  wait<T>(work: () => Promise<T>): Promise<T> {
    // Begun only once the watchdog is armed.
    const begun = Promise.resolve().then(work);
    return this.seconds === 0 ? begun : this.race(begun);
  }

  private race<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      work.then(resolve, reject).finally(() => clearTimeout(timer));
      const timer = setTimeout(() => reject(this.stop()), this.remaining());
      this.watchdog?.arm(this.remaining());
    });
  }

  /** Timers take no more than 31 bits. */
  private remaining(): number {
    return Math.min(Math.max(1, Math.ceil(this.deadline - now())), 2 ** 31 - 1);
  }

  private stop(): Unavailable {
    hasStoppedWork = true;
    this.onStop();
    return timeIsUp(this.seconds);
  }
}

/** In milliseconds, unmoved by changes to the system's clock. */
function now(): number {
  return process.uptime() * 1000;
}
