// The libraries that parse text take quadratic time or worse on some inputs. Here they are stopped.
import { MAX_MARKUP_DEPTH, MAX_MARKUP_SECONDS } from "../format/limits.ts";
import { runWithin } from "../runtime/interrupt.ts";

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
/** Work that got less than a fair share of its budget from the processor is run again, for longer in proportion. */
const FAIR_SHARE = 0.7;
const LEAST_SHARE = 0.2;
const MAX_ATTEMPTS = 4;

class TooSlow extends TooComplex {
  constructor() {
    super("it takes too long to format");
  }
}

/**
 * Runs work on a text of some length, and throws TooComplex if it takes out of proportion to that. The work may be
 * cut off anywhere and run again, so it must load no library and leave no shared state half changed.
 */
export function withinBudget<T>(length: number, work: () => T): T {
  const budget = Math.min(Math.ceil(BASE_MS + length * MS_PER_CHARACTER), MAX_MARKUP_SECONDS * 1000);
  let patience = budget;
  for (let attempt = 1; ; attempt++) {
    const clock = processorClock();
    try {
      return runWithin(patience, work, () => new TooSlow());
    } catch (error) {
      // On a busy machine the time may have gone to other processes, which is no fault of the text.
      const share = clock() / budget;
      if (!(error instanceof TooSlow) || attempt === MAX_ATTEMPTS || share > FAIR_SHARE) {
        throw error;
      }
      patience = Math.ceil(patience / Math.max(share, LEAST_SHARE));
    }
  }
}

/** Returns a way to read the milliseconds of processor time used since now. */
export function processorClock(): () => number {
  const start = process.cpuUsage();
  return () => {
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  };
}
