import { MAX_MARKUP_SECONDS } from "../format/limits.ts";
import { processorClock } from "./budget.ts";

/**
 * What all the texts of one request have spent together. Each text has a budget of its own, but macros, clashes and
 * threads put any number of texts on one page.
 */
export class Allowance {
  macroCalls = 0;
  macroOutputLength = 0;
  includedTexts = 0;
  includedLength = 0;
  private milliseconds = 0;
  private clock: (() => number) | undefined;

  get isOutOfTime(): boolean {
    return this.milliseconds + (this.clock?.() ?? 0) > MAX_MARKUP_SECONDS * 1000;
  }

  /** Counts the processor time of some work. */
  charge<T>(work: () => T): T {
    return this.counting(true, work);
  }

  /** Leaves out the time of a module, which has a limit of its own and must spoil only its own spot. */
  excuse<T>(work: () => T): T {
    return this.counting(false, work);
  }

  private counting<T>(isCounted: boolean, work: () => T): T {
    const wasCounted = this.clock !== undefined;
    this.setClock(isCounted);
    try {
      return work();
    } finally {
      this.setClock(wasCounted);
    }
  }

  private setClock(isRunning: boolean): void {
    this.milliseconds += this.clock?.() ?? 0;
    this.clock = isRunning ? processorClock() : undefined;
  }
}
