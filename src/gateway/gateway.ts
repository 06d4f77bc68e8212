import { describeError, TooLarge } from "../format/errors.ts";
import { MAX_REQUEST_BYTES } from "../format/limits.ts";
import { failurePage } from "../web/failure-page.ts";
import type { Request } from "../web/request.ts";
import type { Response } from "../web/response.ts";
import { failureOf } from "../web/status.ts";

/** What every gateway is given. */
export interface Application {
  /** Never rejects. */
  answer(request: Request): Promise<Response>;
  log(message: string): void;
}

/** The reply to a request, or to the reason why it could not be read. */
export async function answerOrRefuse(
  application: Application,
  read: () => Request | Promise<Request>,
): Promise<Response> {
  try {
    return await application.answer(await read());
  } catch (error) {
    application.log(`refused a request: ${describeError(error)}`);
    return failurePage(failureOf(error));
  }
}

export function checkBodySize(bytes: number): void {
  if (bytes > MAX_REQUEST_BYTES) {
    throw new TooLarge(`The request is larger than the limit of ${MAX_REQUEST_BYTES / 1024 / 1024} MB.`);
  }
}
