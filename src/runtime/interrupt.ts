import { Script } from "node:vm";

declare global {
  /** How work reaches the one script that can be given a timeout. */
  var shaleInterruptible: (() => unknown) | undefined;
}

const script = new Script("shaleInterruptible()");

/** Runs synchronous work, which no timer could stop. If it is stopped, its `finally` blocks do not run. */
export function runWithin<T>(milliseconds: number, work: () => T, errorIfStopped: () => Error): T {
  globalThis.shaleInterruptible = work;
  try {
    return script.runInThisContext({ timeout: milliseconds, displayErrors: false });
  } catch (error) {
    const wasStopped = (error as { code?: unknown } | null)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    throw wasStopped ? errorIfStopped() : error;
  } finally {
    globalThis.shaleInterruptible = undefined;
  }
}
