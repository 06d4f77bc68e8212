// The line grammar that all artifacts share: a letter, arguments, and a closing Z card that sums the rest.
import { digest } from "./hash.ts";

export interface Card {
  readonly letter: string;
  /** Still escaped, and with one character for each byte, so that they compare as Fossil compares them. */
  readonly args: readonly string[];
  /** The counted bytes that follow a W card. */
  readonly payload?: Buffer;
}

const LF = 0x0a;
const Z_CARD_BYTES = "Z \n".length + 32;
const SIGNED = /^-----BEGIN (PGP|SSH) SIGNED MESSAGE-----/;

const ESCAPES: Record<string, string> = { " ": "s", "\n": "n", "\r": "r", "\t": "t", "\v": "v", "\f": "f", "\0": "0" };
const UNESCAPES = Object.fromEntries(Object.entries(ESCAPES).map(([plain, letter]) => [letter, plain]));

export function escapeArgument(text: string): string {
  return text.replace(/[ \n\r\t\v\f\0\\]/g, (character) => `\\${ESCAPES[character] ?? character}`);
}

export function unescapeArgument(text: string): string {
  return text.includes("\\") ? text.replace(/\\(.)/gs, (_, letter: string) => UNESCAPES[letter] ?? letter) : text;
}

/** Whether the bytes end as an artifact does, with a Z card that sums them. The grammar is not checked. */
export function hasArtifactChecksum(bytes: Buffer): boolean {
  return summedBody(bytes) !== undefined;
}

/** The cards before the Z card, or undefined if the bytes are not made of cards. */
export function readCards(bytes: Buffer): Card[] | undefined {
  const body = summedBody(bytes);
  if (body === undefined) {
    return undefined;
  }
  const text = body.toString("latin1");
  const cards: Card[] = [];
  for (let start = 0; start < text.length; ) {
    const lineEnd = text.indexOf("\n", start);
    const letter = text.charAt(start);
    if (lineEnd <= start || (lineEnd > start + 1 && text[start + 1] !== " ")) {
      return undefined;
    }
    const args = lineEnd === start + 1 ? [] : text.slice(start + 2, lineEnd).split(" ");
    start = lineEnd + 1;
    if (letter !== "W") {
      cards.push({ letter, args });
      continue;
    }
    const size = args[0] === undefined ? text.length : Number(/^\d*/.exec(args[0])?.[0]);
    if (text[start + size] !== "\n") {
      return undefined;
    }
    cards.push({ letter, args, payload: body.subarray(start, start + size) });
    start += size + 1;
  }
  return cards;
}

/** Joins finished lines and appends the Z card. */
export function writeCards(lines: readonly string[]): Buffer {
  const body = Buffer.from(lines.map((line) => `${line}\n`).join(""));
  return Buffer.concat([body, Buffer.from(`Z ${digest("md5", body)}\n`)]);
}

function summedBody(bytes: Buffer): Buffer | undefined {
  const cards = withoutSignature(bytes);
  const end = cards.length - Z_CARD_BYTES;
  if (end <= 0 || cards[end - 1] !== LF || cards.toString("latin1", end, end + 2) !== "Z ") {
    return undefined;
  }
  const body = cards.subarray(0, end);
  return cards.toString("latin1", end) === `Z ${digest("md5", body)}\n` ? body : undefined;
}

/** The signature itself is not checked, here or by Fossil. */
function withoutSignature(bytes: Buffer): Buffer {
  const scheme = SIGNED.exec(bytes.toString("latin1", 0, 40))?.[1];
  const header = scheme === undefined || bytes.at(-1) !== LF ? null : /\n\r?\n/.exec(bytes.toString("latin1"));
  if (header === null) {
    return bytes;
  }
  const start = header.index + header[0].length;
  const signature = bytes.lastIndexOf(`\n-----BEGIN ${scheme} SIGNATURE-`);
  return bytes.subarray(start, signature < start ? undefined : signature + 1);
}
