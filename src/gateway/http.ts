import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { BadInput, describeError } from "../format/errors.ts";
import type { Request } from "../web/request.ts";
import { normalizeAddress, normalizeHost, normalizePath, splitTarget } from "./address.ts";
import { STALL_MS, send } from "./connection.ts";
import { type Application, answerOrRefuse, checkBodySize } from "./gateway.ts";
import { headerFields } from "./reply.ts";

const MAX_HEAD_BYTES = 64 * 1024;
const NO_BODY = Buffer.alloc(0);

export function createHttpServer(application: Application): Server {
  // A large push over a slow line may take any time, so long as it keeps moving.
  const options = {
    maxHeaderSize: MAX_HEAD_BYTES,
    requestTimeout: 0,
    headersTimeout: STALL_MS,
    requireHostHeader: false,
  };
  const server = createServer(options, (incoming, outgoing) => {
    exchange(application, incoming, outgoing).catch((error: unknown) => {
      application.log(`a reply was cut short: ${describeError(error)}`);
      outgoing.destroy();
    });
  });
  // Node would otherwise drop the request of a client that closes its sending side and then waits for the reply.
  return Object.assign(server, { httpAllowHalfOpen: true }).setTimeout(STALL_MS);
}

async function exchange(application: Application, incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
  const response = await answerOrRefuse(application, () => readRequest(incoming));
  const { status, body } = response;
  outgoing.writeHead(status, headerFields(response).flat());
  if (typeof body === "string" || Buffer.isBuffer(body)) {
    outgoing.end(body);
  } else if (await send(outgoing, body)) {
    outgoing.end();
  }
}

async function readRequest(incoming: IncomingMessage): Promise<Request> {
  const { socket, method = "GET", url = "/" } = incoming;
  const { "set-cookie": _, ...headers } = incoming.headers;
  const scheme = "encrypted" in socket ? "https" : "http";
  const { path, query } = splitTarget(Buffer.from(url, "latin1").toString());
  const hasBody = "content-length" in headers || "transfer-encoding" in headers;
  return {
    method,
    scheme,
    host: normalizeHost(headers.host || `localhost:${socket.localPort ?? ""}`, scheme),
    mount: "",
    path: normalizePath(path),
    query,
    headers: headers as Request["headers"],
    remoteAddress: normalizeAddress(socket.remoteAddress),
    isProxied: false,
    body: hasBody ? await readBody(incoming) : NO_BODY,
  };
}

async function readBody(incoming: IncomingMessage): Promise<Buffer> {
  checkBodySize(Number(incoming.headers["content-length"] ?? 0));
  const pieces: Buffer[] = [];
  let total = 0;
  try {
    for await (const piece of incoming.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      total += piece.length;
      checkBodySize(total);
      pieces.push(piece);
    }
  } catch (error) {
    throw incoming.errored === error ? new BadInput("The request's body was cut short.") : error;
  }
  return Buffer.concat(pieces);
}
