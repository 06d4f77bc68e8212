// What Fossil's JSON API wraps every reply in. Its status is 200 even for a failure.
import { BadInput } from "../../format/errors.ts";
import { toUnixSeconds } from "../../format/time.ts";
import { BUILD } from "../../runtime/embedded.ts";
import { json, type Response } from "../../web/response.ts";
import type { Failure } from "../../web/status.ts";

export const ResultCode = {
  unknownCommand: 1102,
  noName: 2102,
  noPassword: 2103,
  missingArgument: 3002,
} as const;

const GENERIC_CODE = 1000;
const CODE_OF_STATUS: Readonly<Record<number, number>> = {
  400: 3001,
  401: 2104,
  403: 2002,
  404: 3006,
  405: 1101,
  409: 3005,
  413: 3001,
  429: 2100,
  503: 4003,
};

/** A fault that has a result code of its own. */
export class CodedFault extends BadInput {
  constructor(
    readonly resultCode: number,
    message: string,
  ) {
    super(message);
  }
}

export function succeed(command: string, payload: unknown): Response {
  return envelope(command, { payload });
}

export function failAsFossil(command: string): (failure: Failure, error: unknown) => Response {
  return ({ status, message }, error) => {
    const code = error instanceof CodedFault ? error.resultCode : (CODE_OF_STATUS[status] ?? GENERIC_CODE);
    return envelope(command, { resultCode: `FOSSIL-${code}`, resultText: message });
  };
}

function envelope(command: string, result: object): Response {
  return json({ fossil: BUILD, timestamp: toUnixSeconds(Date.now()), command, ...result });
}
