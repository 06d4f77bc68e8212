import type { Request } from "./request.ts";
import type { Response } from "./response.ts";

export interface DeliveryOptions {
  readonly compress: boolean;
}

/** The last step of every reply: its length, and no body for HEAD. */
export function deliver(request: Request, response: Response, _options: DeliveryOptions): Response {
  const { body } = response;
  const isWhole = typeof body === "string" || Buffer.isBuffer(body);
  const headers = isWhole
    ? { ...response.headers, "content-length": String(Buffer.byteLength(body)) }
    : response.headers;
  return { ...response, headers, body: request.method === "HEAD" ? "" : body };
}
