// Every call into a module goes through here, so that whatever goes wrong in it is put down to that module.
import { describeError, ShaleError } from "../format/errors.ts";
import type { Repository } from "../repo/repository.ts";
import { runWithin } from "../runtime/interrupt.ts";

/** A module threw, hung or returned nonsense. */
class ModuleFault extends ShaleError {}

interface Call {
  readonly module: string;
  /** 0 for no limit. */
  readonly seconds: number;
  /** If the work is stopped, what it left open here is ended. A transaction from before is left to its owner. */
  readonly repo?: Repository;
  onStop?(): void;
}

/** Shale's own errors, such as a refused record, pass through as they are. */
export function callModule<T>({ module, seconds, repo, onStop }: Call, work: () => T): T {
  const wasIdle = repo?.isIdle;
  const stop = (): Error => {
    if (wasIdle) {
      repo?.recover();
    }
    onStop?.();
    return tooSlow(module);
  };
  try {
    return seconds > 0 ? runWithin(Math.ceil(seconds * 1000), work, stop) : work();
  } catch (error) {
    throw blame(module, error);
  }
}

/** The same for work that may return a promise. */
export async function awaitModule<T>(call: Call, work: () => T | Promise<T>): Promise<T> {
  const { module, seconds } = call;
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = seconds > 0 ? setTimeout(() => reject(tooSlow(module)), seconds * 1000) : undefined;
  });
  try {
    return await Promise.race([callModule(call, work), deadline]);
  } catch (error) {
    throw blame(module, error);
  } finally {
    clearTimeout(timer);
  }
}

/** For what must be ready at once. A promise that nobody awaits would end the process if it were rejected. */
export function immediate<T>(result: T, what: string): T {
  if (result instanceof Promise) {
    result.catch(() => {});
    throw new TypeError(`${what} cannot be asynchronous`);
  }
  return result;
}

export function tooSlow(module: string): ModuleFault {
  return new ModuleFault(`The module "${module}" took too long, and was stopped.`);
}

function blame(module: string, error: unknown): ShaleError {
  return error instanceof ShaleError
    ? error
    : new ModuleFault(`The module "${module}" failed.`, { detail: describeError(error) });
}
