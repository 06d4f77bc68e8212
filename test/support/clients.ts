// A client for each protocol. All take an encoded target and `{ method, headers, body }`, and give what
// `parseCgiReply` does. An address is a loopback port or a socket's path.
import { request } from "node:http";
import { connect } from "node:net";
import { buffer } from "node:stream/consumers";
import { encodePairs, encodeRecords, RecordReader, RecordType } from "../../src/gateway/fastcgi-records.ts";
import { cgiVariables, parseCgiReply } from "./server.ts";

export function connectTo(address) {
  return typeof address === "number" ? connect(address, "127.0.0.1") : connect(address);
}

/** Sends bytes and then no more, and gives all that comes back, even if the connection is reset. */
export function exchangeBytes(address, bytes) {
  const pieces = [];
  return new Promise((resolve) => {
    const socket = connectTo(address).end(bytes);
    socket.on("data", (piece) => pieces.push(piece)).on("error", () => {});
    socket.on("close", () => resolve(Buffer.concat(pieces)));
  });
}

/** Unlike `fetch`, it sends the target and headers as they are given, and inflates nothing. */
export function askHttp(address, path, { body, ...options } = {}) {
  const place = typeof address === "number" ? { host: "127.0.0.1", port: address } : { socketPath: address };
  return new Promise((resolve, reject) => {
    const outgoing = request({ ...place, path, agent: false, ...options }, (incoming) => {
      const { statusCode: status, headers } = incoming;
      const cookies = headers["set-cookie"] ?? [];
      buffer(incoming).then((bytes) => resolve({ status, headers, cookies, bytes, text: bytes.toString() }), reject);
    });
    outgoing.on("error", reject).end(body);
  });
}

export function scgiRequest(variables, body = "") {
  const all = { CONTENT_LENGTH: "0", SCGI: "1", ...variables };
  const head = Buffer.from(Object.entries(all).flat().join("\0").concat("\0"));
  return Buffer.concat([Buffer.from(`${head.length}:`), head, Buffer.from(","), Buffer.from(body)]);
}

export async function askScgi(address, target, options = {}) {
  return parseCgiReply(await exchangeBytes(address, scgiRequest(cgiVariables(target, options), options.body)));
}

export function fastCgiRequest(variables, body = "", { id = 1, role = 1, keep = false } = {}) {
  const stream = (type, content) => [
    ...(content.length > 0 ? [encodeRecords(type, id, content)] : []),
    encodeRecords(type, id, Buffer.alloc(0)),
  ];
  return Buffer.concat([
    encodeRecords(RecordType.beginRequest, id, Buffer.from([0, role, Number(keep), 0, 0, 0, 0, 0])),
    ...stream(RecordType.params, encodePairs(Object.entries(variables))),
    ...stream(RecordType.stdin, Buffer.from(body)),
  ]);
}

export function fastCgiReply(records) {
  const output = records.filter(({ type }) => type === RecordType.stdout);
  return parseCgiReply(Buffer.concat(output.map(({ content }) => content)));
}

export async function askFastCgi(address, target, options = {}) {
  const bytes = await exchangeBytes(address, fastCgiRequest(cgiVariables(target, options), options.body));
  return fastCgiReply(new RecordReader().push(bytes));
}
