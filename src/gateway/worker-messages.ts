// What passes between a resident server and its worker processes. Each order but `close` gets one report.
import type { Job } from "../host/answer.ts";
import type { Response } from "../web/response.ts";

/** The word that makes the executable a worker. */
export const WORKER_WORD = "--worker";

export type Order =
  | { readonly kind: "produce"; readonly id: number; readonly job: Job }
  | { readonly kind: "read"; readonly id: number }
  | { readonly kind: "close"; readonly id: number };

export interface Report {
  readonly id: number;
  readonly head?: Omit<Response, "body">;
  /** With a head, the whole body; absent if it is a stream. Without one, its next piece; absent at its end. */
  readonly bytes?: Uint8Array | string;
  /** Why a stream broke off. */
  readonly failure?: string;
  /** The worker should be given no further job. */
  readonly isTainted: boolean;
}

/** Sent once, before any report. */
export const READY = "ready";
