// A FastCGI responder. A connection carries one request at a time, which is how every web server uses it.
import { createServer, type Server, type Socket } from "node:net";
import { BadInput, describeError } from "../format/errors.ts";
import type { Request } from "../web/request.ts";
import { Gathered, MAX_HEAD_BYTES, STALL_MS, send } from "./connection.ts";
import {
  decodePairs,
  encodePairs,
  encodeRecords,
  type FastCgiRecord,
  RecordReader,
  RecordType,
} from "./fastcgi-records.ts";
import { type Application, answerOrRefuse } from "./gateway.ts";
import { cgiReply } from "./reply.ts";
import { requestFromVariables, variablesOf } from "./variables.ts";

const RESPONDER_ROLE = 1;
const KEEP_CONNECTION = 1;
const Outcome = { complete: 0, cannotMultiplex: 1, unknownRole: 3 } as const;
const NOTHING = Buffer.alloc(0);

interface Exchange {
  readonly id: number;
  readonly keepsConnection: boolean;
  readonly params: Gathered;
  readonly body: Gathered;
  /** The streams whose empty record has not come yet. */
  readonly open: Set<number>;
  isAborted: boolean;
}

export function createFastCgiServer(application: Application): Server & { closeIdleConnections(): void } {
  const connections = new Set<Connection>();
  const server: Server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    const connection = new Connection(application, socket, () => server.listening);
    connections.add(connection);
    socket.on("close", () => connections.delete(connection));
  });
  function closeIdleConnections(): void {
    for (const connection of connections) {
      connection.closeIfIdle();
    }
  }
  return Object.assign(server, { closeIdleConnections });
}

class Connection {
  private exchange: Exchange | undefined;
  private hasServed = false;

  constructor(
    private readonly application: Application,
    private readonly socket: Socket,
    private readonly isServerOpen: () => boolean,
  ) {
    const reader = new RecordReader();
    socket.setTimeout(STALL_MS).on("timeout", () => socket.destroy());
    socket.on("error", () => socket.destroy());
    socket.on("end", () => this.exchange?.open.size === 0 || socket.destroySoon());
    socket.on("data", (piece: Buffer) => {
      try {
        for (const record of reader.push(piece)) {
          this.receive(record);
        }
      } catch (error) {
        this.drop(error);
      }
    });
  }

  /** One that has yet to bring its first request is not idle: that request is on its way. */
  closeIfIdle(): void {
    if (this.hasServed && this.exchange === undefined) {
      this.socket.destroySoon();
    }
  }

  private receive(record: FastCgiRecord): void {
    const { type, id, content } = record;
    const { exchange } = this;
    if (id === 0) {
      this.tell(managementReply(record));
    } else if (type === RecordType.beginRequest) {
      this.begin(id, content);
    } else if (exchange?.id !== id) {
      // The protocol says to pass over the records of a request that is not active.
    } else if (type === RecordType.abortRequest) {
      exchange.isAborted = true;
      if (exchange.open.size > 0) {
        this.finish(exchange);
      }
    } else if (exchange.open.has(type)) {
      (type === RecordType.params ? exchange.params : exchange.body).add(content);
      if (content.length === 0 && exchange.open.delete(type) && exchange.open.size === 0) {
        this.reply(exchange).catch((error: unknown) => this.drop(error));
      }
    }
  }

  private begin(id: number, content: Buffer): void {
    if (content.length !== 8 || this.exchange?.id === id) {
      throw new BadInput("A FastCGI request begins wrongly.");
    }
    if (this.exchange !== undefined || content.readUInt16BE(0) !== RESPONDER_ROLE) {
      this.tell(endRecord(id, this.exchange === undefined ? Outcome.unknownRole : Outcome.cannotMultiplex));
      return;
    }
    this.exchange = {
      id,
      keepsConnection: (content.readUInt8(2) & KEEP_CONNECTION) !== 0,
      params: new Gathered(MAX_HEAD_BYTES),
      body: new Gathered(),
      open: new Set([RecordType.params, RecordType.stdin]),
      isAborted: false,
    };
  }

  private async reply(exchange: Exchange): Promise<void> {
    const read = (): Request =>
      requestFromVariables(variablesOf(decodePairs(exchange.params.bytes())), exchange.body.bytes());
    this.socket.setTimeout(0);
    const response = await answerOrRefuse(this.application, read);
    if (await send(this.socket, outputRecords(exchange, cgiReply(response)))) {
      this.finish(exchange);
    }
  }

  private finish({ id, keepsConnection }: Exchange): void {
    this.exchange = undefined;
    this.hasServed = true;
    this.socket.setTimeout(STALL_MS);
    this.tell(Buffer.concat([encodeRecords(RecordType.stdout, id, NOTHING), endRecord(id, Outcome.complete)]));
    if (!keepsConnection || !this.isServerOpen() || this.socket.readableEnded) {
      this.socket.destroySoon();
    }
  }

  /** A peer that asks and never listens is not read from until it does. */
  private tell(records: Buffer): void {
    if (this.socket.writable && !this.socket.write(records) && !this.socket.isPaused()) {
      this.socket.pause().once("drain", () => this.socket.resume());
    }
  }

  private drop(error: unknown): void {
    this.application.log(`dropped a FastCGI connection: ${describeError(error)}`);
    this.socket.destroy();
  }
}

async function* outputRecords(exchange: Exchange, pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  for await (const piece of pieces) {
    if (exchange.isAborted) {
      return;
    }
    if (piece.length > 0) {
      yield encodeRecords(RecordType.stdout, exchange.id, piece);
    }
  }
}

function endRecord(id: number, outcome: number): Buffer {
  return encodeRecords(RecordType.endRequest, id, Buffer.from([0, 0, 0, 0, outcome, 0, 0, 0]));
}

function managementReply({ type, content }: FastCgiRecord): Buffer {
  if (type !== RecordType.getValues) {
    return encodeRecords(RecordType.unknownType, 0, Buffer.from([type, 0, 0, 0, 0, 0, 0, 0]));
  }
  const isAsked = decodePairs(content).some(([name]) => name === "FCGI_MPXS_CONNS");
  return encodeRecords(RecordType.getValuesResult, 0, encodePairs(isAsked ? [["FCGI_MPXS_CONNS", "0"]] : []));
}
