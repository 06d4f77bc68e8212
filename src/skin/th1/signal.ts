/** The codes that `catch` returns. */
export const ERROR = 1;
export const BREAK = 2;
export const RETURN = 3;
export const CONTINUE = 4;

/** How a script stops early. Not an `Error`, whose stack trace would cost more than most scripts do. */
export class Signal {
  constructor(
    readonly code: number,
    readonly value = "",
  ) {}
}

export function fail(message: string): never {
  throw new Signal(ERROR, message);
}

export function failUsage(usage: string): never {
  return fail(`wrong # args: should be "${usage}"`);
}

/** The signal that stopped the work, if one did. */
export function intercept(work: () => void): Signal | undefined {
  try {
    work();
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Signal) {
      return thrown;
    }
    throw thrown;
  }
}
