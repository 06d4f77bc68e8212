/**
 * A failure that the program expects. Its message is written for the visitor and holds no server path; what only the
 * host should see goes in `detail`, which reaches the error log and the command line.
 */
export class ShaleError extends Error {
  readonly detail: string | undefined;

  constructor(message: string, options: { detail?: string; cause?: unknown } = {}) {
    super(message, { cause: options.cause });
    this.detail = options.detail;
  }
}

/** A parameter, name or message that is malformed. */
export class BadInput extends ShaleError {}

/** Credentials were offered, and they are wrong. */
export class Unauthenticated extends ShaleError {}

/** The visitor lacks a capability. Signing in may help. */
export class Denied extends ShaleError {}

/** A write that did not come from one of this site's pages. */
export class ForeignOrigin extends ShaleError {}

export class NotFound extends ShaleError {}

/** The request cannot apply to things as they stand, such as a name that is taken. */
export class Conflict extends ShaleError {}

/** The input is past one of the limits in limits.ts. */
export class TooLarge extends ShaleError {}

/** Too many attempts in too short a time. */
export class TooMany extends ShaleError {}

/** Stored data is damaged, or is not what it claims to be. */
export class Corrupt extends ShaleError {}

/** The host's set-up is faulty: the control file, or something it names. */
export class Misconfigured extends ShaleError {}

/** The repository is read-only, locked or out of space, or time ran out. The same request may work later. */
export class Unavailable extends ShaleError {}

/** The `code` of an error from Node or SQLite, such as `ENOENT`; empty if it has none. */
export function errorCode(error: unknown): string {
  return typeof error === "object" && error !== null && "code" in error ? String(error.code) : "";
}

/** All that the host should know of a failure: for the error log and the command line, never for a visitor. */
export function describeError(error: unknown): string {
  if (error instanceof ShaleError) {
    return error.detail === undefined ? error.message : `${error.message} (${error.detail})`;
  }
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}
