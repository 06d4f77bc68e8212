import { BadInput } from "../format/errors.ts";
import { Gathered, MAX_HEAD_BYTES } from "./connection.ts";
import { declaredLength, type Variables, variablesOf } from "./variables.ts";

const MAX_LENGTH_DIGITS = 10;

export interface ScgiRequest {
  readonly variables: Variables;
  readonly body: Buffer;
}

/** Reads a netstring of NUL-terminated names and values, and then a body, from pieces of any size. */
export class ScgiReader {
  private readonly received = new Gathered();
  private head: { variables: Variables; bodyStart: number; bodyEnd: number } | undefined;

  /** The request, once this piece completes it. */
  push(piece: Buffer): ScgiRequest | undefined {
    this.received.add(piece);
    const bytes = this.received.bytes();
    this.head ??= readHead(bytes);
    if (this.head === undefined || bytes.length < this.head.bodyEnd) {
      return undefined;
    }
    return { variables: this.head.variables, body: bytes.subarray(this.head.bodyStart, this.head.bodyEnd) };
  }
}

function readHead(bytes: Buffer): { variables: Variables; bodyStart: number; bodyEnd: number } | undefined {
  const opening = bytes.toString("latin1", 0, MAX_LENGTH_DIGITS + 1);
  const digits = /^(\d+):/.exec(opening)?.[1];
  if (digits === undefined && /^\d*$/.test(opening) && opening.length <= MAX_LENGTH_DIGITS) {
    return undefined;
  }
  if (digits === undefined || Number(digits) > MAX_HEAD_BYTES) {
    throw new BadInput(`An SCGI request starts with the length of its headers, which is at most ${MAX_HEAD_BYTES}.`);
  }
  const start = digits.length + 1;
  const end = start + Number(digits);
  if (bytes.length <= end) {
    return undefined;
  }
  const words = bytes.toString("utf8", start, end).split("\0");
  if (bytes.toString("latin1", end, end + 1) !== "," || words.pop() !== "" || words.length % 2 !== 0) {
    throw new BadInput("The headers of an SCGI request are malformed.");
  }
  const names = words.filter((_, index) => index % 2 === 0);
  const variables = variablesOf(names.map((name, index) => [name, words[2 * index + 1] ?? ""]));
  return { variables, bodyStart: end + 1, bodyEnd: end + 1 + (declaredLength(variables) ?? 0) };
}
