// Clients that misbehave, against servers in this process, whose timers and streams can be watched.
import { once } from "node:events";
import { afterEach, describe, expect, it, vi } from "vitest";
import { STALL_MS } from "../../src/gateway/connection.ts";
import { createFastCgiServer } from "../../src/gateway/fastcgi.ts";
import {
  decodePairs,
  encodePairs,
  encodeRecords,
  RecordReader,
  RecordType,
} from "../../src/gateway/fastcgi-records.ts";
import { createHttpServer } from "../../src/gateway/http.ts";
import { createScgiServer } from "../../src/gateway/scgi.ts";
import { streamOf } from "../../src/web/stream.ts";
import {
  askFastCgi,
  askHttp,
  askScgi,
  connectTo,
  exchangeBytes,
  fastCgiReply,
  fastCgiRequest,
  scgiRequest,
} from "../support/clients.ts";
import { PATIENCE } from "../support/probe.ts";
import { cgiVariables } from "../support/server.ts";

const PIECE = Buffer.alloc(1024 * 1024);

const servers = [];

afterEach(() => {
  vi.useRealTimers();
  for (const server of servers.splice(0)) {
    server.close();
  }
});

/** Echoes a request's path and body, but for /endless and /broken, which are streams. */
async function start(create) {
  const seen = { requests: 0, pieces: 0, isClosed: false, log: [] };
  async function answer({ path, body }) {
    seen.requests++;
    const read = async () => (++seen.pieces > 1 && path === "/broken" ? Promise.reject(new Error("no disk")) : PIECE);
    const stream = streamOf(read, () => Object.assign(seen, { isClosed: true }));
    return { status: 200, headers: {}, body: ["/endless", "/broken"].includes(path) ? stream : `${path} ${body}` };
  }
  const server = create({ answer, log: (message) => seen.log.push(message) });
  servers.push(server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { port: server.address().port, seen };
}

const declaring = (path, length) => cgiVariables(path, { method: "POST", env: { CONTENT_LENGTH: String(length) } });

describe.each([
  [
    "HTTP",
    createHttpServer,
    askHttp,
    (path, body, length) => `POST ${path} HTTP/1.1\r\nContent-Length: ${length}\r\n\r\n${body}`,
  ],
  ["SCGI", createScgiServer, askScgi, (path, body, length) => scgiRequest(declaring(path, length), body)],
  ["FastCGI", createFastCgiServer, askFastCgi, (path, body, length) => fastCgiRequest(declaring(path, length), body)],
])("%s", (_, create, ask, encode) => {
  it("answers no request that is malformed or cut short at any byte, and goes on serving", async () => {
    const { port, seen } = await start(create);
    const whole = Buffer.from(encode("/a", "body", 4));
    await exchangeBytes(port, Buffer.alloc(64, 0xff));
    await exchangeBytes(port, encode("/a", "bo", 4));
    for (let length = 0; length < whole.length; length++) {
      await exchangeBytes(port, whole.subarray(0, length));
    }
    expect(seen.requests).toBe(0);
    expect(String(await exchangeBytes(port, whole))).toContain("/a body");
  });

  it("refuses a body over the limit", async () => {
    const { port } = await start(create);
    expect(String(await exchangeBytes(port, encode("/a", "", 2 ** 30)))).toMatch(/ 413 .*limit of 128 MB/s);
  });

  it("serves others while a client stalls in its request", async () => {
    const { port } = await start(create);
    const stalled = connectTo(port);
    stalled.write(Buffer.from(encode("/a", "body", 4)).subarray(0, -2));
    expect((await ask(port, "/b")).text).toBe("/b ");
    stalled.destroy();
  });

  it("makes a stream only as fast as it is taken, and closes it when the client vanishes", async () => {
    const { port, seen } = await start(create);
    const socket = connectTo(port);
    socket.write(encode("/endless", "", 0));
    await once(socket, "readable");
    for (let turn = 0; turn < 50; turn++) {
      await ask(port, "/b");
    }
    expect(seen.pieces).toBeLessThan(30);
    socket.resetAndDestroy();
    await expect.poll(() => seen.isClosed, PATIENCE).toBe(true);
  });

  it("drops a client that takes nothing for too long", async () => {
    const { port, seen } = await start(create);
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const socket = connectTo(port).on("error", () => {});
    socket.write(encode("/endless", "", 0));
    await once(socket, "readable");
    await vi.waitFor(() => expect(vi.advanceTimersByTime(STALL_MS) && seen.isClosed).toBe(true), PATIENCE);
    socket.destroy();
  });

  it("logs a stream that breaks, and closes the connection", async () => {
    const { port, seen } = await start(create);
    await exchangeBytes(port, encode("/broken", "", 0));
    expect(seen.log.join()).toContain("no disk");
  });
});

describe("a FastCGI connection", () => {
  const recordsFor = async (bytes) =>
    new RecordReader().push(await exchangeBytes((await start(createFastCgiServer)).port, bytes));
  const outcomes = (records) =>
    records.filter(({ type }) => type === RecordType.endRequest).map(({ id, content }) => [id, content[4]]);

  it("is kept for further requests if the server asks", async () => {
    const socket = connectTo((await start(createFastCgiServer)).port);
    for (const path of ["/first", "/second"]) {
      const [reader, records] = [new RecordReader(), []];
      socket.on("data", (piece) => records.push(...reader.push(piece)));
      socket.write(fastCgiRequest(cgiVariables(path), "", { keep: true }));
      await expect.poll(() => outcomes(records), PATIENCE).toEqual([[1, 0]]);
      expect(fastCgiReply(records).text).toBe(`${path} `);
      socket.removeAllListeners("data");
    }
    socket.destroy();
  });

  it("turns down a second request at once, and a role other than responder", async () => {
    const requests = [{ id: 1, role: 2 }, { id: 2 }, { id: 3 }].map((how) =>
      fastCgiRequest(cgiVariables("/a"), "", how),
    );
    expect(outcomes(await recordsFor(Buffer.concat(requests))).join(" ")).toBe("1,3 3,1 2,0");
  });

  it("ends a request that is aborted", async () => {
    const begun = fastCgiRequest(cgiVariables("/a")).subarray(0, 16);
    const abort = encodeRecords(RecordType.abortRequest, 1, Buffer.alloc(0));
    expect(outcomes(await recordsFor(Buffer.concat([begun, abort])))).toEqual([[1, 0]]);
  });

  it("answers management records", async () => {
    const question = encodeRecords(RecordType.getValues, 0, encodePairs([["FCGI_MPXS_CONNS", ""]]));
    const [values, unknown] = await recordsFor(Buffer.concat([question, encodeRecords(99, 0, Buffer.alloc(0))]));
    expect(decodePairs(values.content)).toEqual([["FCGI_MPXS_CONNS", "0"]]);
    expect([unknown.type, unknown.content[0]]).toEqual([RecordType.unknownType, 99]);
  });
});
