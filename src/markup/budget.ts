// The libraries that parse text take quadratic time or worse on some inputs. Here they are stopped.
import { errorCode } from "../format/errors.ts";
import { MAX_MARKUP_DEPTH } from "../format/limits.ts";

/** A text is past a limit of nesting, size or time. The message completes "because …". */
export class TooComplex extends Error {}

export function tooDeep(): TooComplex {
  return new TooComplex(`it nests more than ${MAX_MARKUP_DEPTH} levels deep`);
}

export function tooManyParts(): TooComplex {
  return new TooComplex("it has too many parts");
}

/** Several times what ordinary text needs on a slow machine. */
const BASE_MS = 600;
const MS_PER_CHARACTER = 0.005;
const MAX_MS = 10_000;
const MAX_ATTEMPTS = 4;

let caller: ((work: () => unknown, timeout: number) => unknown) | undefined;

/**
 * Runs work on a text of some length, and throws TooComplex if it takes out of proportion to that. The work may be
 * cut off anywhere and run again, so it must load no library and leave no shared state half changed.
 */
export function withinBudget<T>(length: number, work: () => T): T {
  const budget = Math.min(Math.ceil(BASE_MS + length * MS_PER_CHARACTER), MAX_MS);
  const used = processorClock();
  caller ??= makeCaller();
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    try {
      return caller(work, budget * 3 ** attempt) as T;
    } catch (error) {
      if (errorCode(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") {
        throw error;
      }
    }
    // On a busy machine the time may have gone to other processes, which is no fault of the text.
    if (used() > budget * 0.9) {
      break;
    }
  }
  throw new TooComplex("it takes too long to format");
}

/** Returns a way to read the milliseconds of processor time used since now. */
export function processorClock(): () => number {
  const start = process.cpuUsage();
  return () => {
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  };
}

/** Only a script can be given a time limit, and it can reach a function only through a global name. */
function makeCaller(): NonNullable<typeof caller> {
  const key = "shale.budgetedWork";
  const script = new (process.getBuiltinModule("node:vm").Script)(`globalThis[Symbol.for("${key}")]()`);
  return (work, timeout) => {
    Reflect.set(globalThis, Symbol.for(key), work);
    try {
      return script.runInThisContext({ timeout, displayErrors: false });
    } finally {
      Reflect.deleteProperty(globalThis, Symbol.for(key));
    }
  };
}
