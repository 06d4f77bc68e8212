import { createServer, type Server } from "node:net";
import type { Duplex } from "node:stream";
import { BadInput, describeError } from "../format/errors.ts";
import type { Request } from "../web/request.ts";
import { STALL_MS, send } from "./connection.ts";
import { type Application, answerOrRefuse } from "./gateway.ts";
import { cgiReply } from "./reply.ts";
import { ScgiReader } from "./scgi-request.ts";
import { requestFromVariables } from "./variables.ts";

export function createScgiServer(application: Application): Server {
  return createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    socket.on("error", () => socket.destroy());
    exchange(application, socket).catch((error: unknown) => {
      application.log(`a reply was cut short: ${describeError(error)}`);
      socket.destroy();
    });
  });
}

async function exchange(application: Application, socket: Duplex): Promise<void> {
  const response = await answerOrRefuse(application, () => readRequest(socket));
  if (await send(socket, cgiReply(response))) {
    // Closing with part of a refused request unread could lose the refusal, so the client closes first.
    const timer = setTimeout(() => socket.destroy(), STALL_MS).unref();
    socket.on("close", () => clearTimeout(timer)).end();
  }
}

function readRequest(socket: Duplex): Promise<Request> {
  const reader = new ScgiReader();
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => socket.destroy(), STALL_MS);
    function settle(outcome: () => void): void {
      clearTimeout(timer);
      socket.off("data", receive).off("end", giveUp).off("close", giveUp);
      outcome();
    }
    function giveUp(): void {
      settle(() => reject(new BadInput("The SCGI request was cut short.")));
    }
    function receive(piece: Buffer): void {
      timer.refresh();
      try {
        const whole = reader.push(piece);
        const request = whole && requestFromVariables(whole.variables, whole.body);
        if (request !== undefined) {
          settle(() => resolve(request));
        }
      } catch (error) {
        settle(() => reject(error));
      }
    }
    socket.on("data", receive).on("end", giveUp).on("close", giveUp);
  });
}
