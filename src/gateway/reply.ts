import { isWhole, type Response } from "../web/response.ts";

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** Some servers refuse a CGI status without a reason, and node:http, which knows them all, is slow to load. */
const REASONS: Readonly<Record<number, string>> = {
  200: "OK",
  206: "Partial Content",
  301: "Moved Permanently",
  302: "Found",
  303: "See Other",
  304: "Not Modified",
  404: "Not Found",
};

/** Names and values that are safe to send: whatever could end a line, or is not ASCII, is percent-encoded. */
export function headerFields({ headers, cookies = [] }: Response): [string, string][] {
  const fields = [...Object.entries(headers), ...cookies.map((cookie) => ["set-cookie", cookie] as const)];
  return fields
    .filter(([name]) => TOKEN.test(name) && name.toLowerCase() !== "status")
    .map(([name, value]) => [name, value.replace(/[^ -~]+/g, encodeBytes)]);
}

/** A reply as CGI, FastCGI and SCGI send it. A whole body comes in one piece with the head. */
export async function* cgiReply(response: Response): AsyncGenerator<Uint8Array> {
  const { status, body } = response;
  const reason = REASONS[status] ?? process.getBuiltinModule("node:http").STATUS_CODES[status] ?? "Unknown";
  const lines = headerFields(response).map(([name, value]) => `${name}: ${value}\r\n`);
  const head = Buffer.from(`Status: ${status} ${reason}\r\n${lines.join("")}\r\n`);
  if (isWhole(body)) {
    yield Buffer.concat([head, typeof body === "string" ? Buffer.from(body) : body]);
    return;
  }
  // The head waits for the first piece, so that a reader who stops early has a started stream to close.
  let pending = [head];
  for await (const piece of body) {
    yield Buffer.concat([...pending, piece]);
    pending = [];
  }
  yield* pending;
}

function encodeBytes(text: string): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
}
