import {
  BadInput,
  Conflict,
  Denied,
  ForeignOrigin,
  NotFound,
  ShaleError,
  TooLarge,
  TooMany,
  Unauthenticated,
  Unavailable,
} from "../format/errors.ts";

/** What a visitor is told of a failure. */
export interface Failure {
  readonly status: number;
  readonly title: string;
  readonly message: string;
}

const STATUSES: readonly [typeof ShaleError, number, string][] = [
  [BadInput, 400, "Bad request"],
  [Unauthenticated, 401, "Login failed"],
  [Denied, 403, "Not allowed"],
  [ForeignOrigin, 403, "Not sent from this site"],
  [NotFound, 404, "Not found"],
  [Conflict, 409, "Conflict"],
  [TooLarge, 413, "Too large"],
  [TooMany, 429, "Too many attempts"],
  [Unavailable, 503, "Not possible now"],
];

/** The one translation from errors to HTTP. A surprise shows none of its details. */
export function failureOf(error: unknown): Failure {
  const [, status = 500, title = "Server error"] = STATUSES.find(([type]) => error instanceof type) ?? [];
  const message = error instanceof ShaleError ? error.message : "Something went wrong. The error log has the cause.";
  return { status, title, message };
}
