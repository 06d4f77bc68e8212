import { createServer, type IncomingMessage, type Server, type ServerOptions, type ServerResponse } from "node:http";
import { BadInput, describeError } from "../format/errors.ts";
import { MAX_REQUEST_BYTES } from "../format/limits.ts";
import type { Request } from "../web/request.ts";
import { isWhole, type Response } from "../web/response.ts";
import { normalizeAddress, normalizeHost, normalizePath, splitTarget } from "./address.ts";
import { Gathered, MAX_HEAD_BYTES, SLICE_BYTES, STALL_MS, send } from "./connection.ts";
import { type Application, answerOrRefuse, checkBodySize } from "./gateway.ts";
import { headerFields } from "./reply.ts";

const NO_BODY = Buffer.alloc(0);

/** Longer than nginx keeps an idle connection to us, so that it never sends a request into one that is closing. */
const KEEP_ALIVE_MS = 65_000;

const OPTIONS: ServerOptions = {
  maxHeaderSize: MAX_HEAD_BYTES,
  headersTimeout: STALL_MS,
  keepAliveTimeout: KEEP_ALIVE_MS,
  // A large push over a slow line may take any time, so long as it keeps moving.
  requestTimeout: 0,
  requireHostHeader: false,
};

/** In PEM form. */
export interface Certificate {
  readonly cert: Buffer;
  readonly key: Buffer;
}

/** A server that is not listening, because it is stopping or was handed one connection, keeps no connection alive. */
export function createHttpServer(application: Application, certificate?: Certificate): Server {
  const server =
    certificate === undefined
      ? createServer(OPTIONS)
      : process.getBuiltinModule("node:https").createServer({ ...OPTIONS, ...certificate });
  server.on("request", async (incoming: IncomingMessage, outgoing: ServerResponse) => {
    const response = await answerOrRefuse(application, () => readRequest(incoming));
    outgoing.shouldKeepAlive &&= server.listening && response.status !== 413;
    try {
      await write(outgoing, response);
    } catch (error) {
      application.log(`a reply was cut short: ${describeError(error)}`);
      outgoing.destroy();
    }
    if (!server.listening) {
      outgoing.once("close", () => server.closeIdleConnections());
    }
  });
  // Node would otherwise drop the request of a client that closes its sending side and then waits for the reply.
  return Object.assign(server, { httpAllowHalfOpen: true });
}

async function write(outgoing: ServerResponse, response: Response): Promise<void> {
  const { status, body } = response;
  outgoing.writeHead(status, headerFields(response).flat());
  if (isWhole(body) && body.length < SLICE_BYTES) {
    outgoing.end(body);
  } else if (await send(outgoing, isWhole(body) ? [typeof body === "string" ? Buffer.from(body) : body] : body)) {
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

function readBody(incoming: IncomingMessage): Promise<Buffer> {
  checkBodySize(Number(incoming.headers["content-length"] ?? 0));
  const body = new Gathered();
  const timer = setTimeout(() => incoming.socket.destroy(), STALL_MS);
  return new Promise<void>((resolve, reject) => {
    incoming.on("data", (piece: Buffer) => {
      timer.refresh();
      body.add(piece);
      if (body.length > MAX_REQUEST_BYTES) {
        resolve();
      }
    });
    incoming.on("end", resolve).on("error", () => reject(new BadInput("The request's body was cut short.")));
  })
    .finally(() => clearTimeout(timer))
    .then(() => body.bytes());
}
