// The line grammar that all artifacts share: a letter, arguments, and a closing Z card that sums the rest.
import { digest } from "./hash.ts";

export interface Card {
  readonly letter: string;
  /** Still escaped. */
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

/** The cards before the Z card, or undefined if the bytes are not an artifact. */
export function readCards(bytes: Buffer): Card[] | undefined {
  const signed = withoutSignature(bytes);
  const end = signed.length - Z_CARD_BYTES;
  if (end <= 0 || signed[end - 1] !== LF || signed.toString("latin1", end, end + 2) !== "Z ") {
    return undefined;
  }
  const body = signed.subarray(0, end);
  if (signed.toString("latin1", end) !== `Z ${digest("md5", body)}\n`) {
    return undefined;
  }
  const cards: Card[] = [];
  for (let start = 0; start < end; ) {
    const lineEnd = body.indexOf(LF, start);
    const [letter = "", ...args] = body.toString("utf8", start, lineEnd).split(" ");
    start = lineEnd + 1;
    if (letter !== "W") {
      cards.push({ letter, args });
      continue;
    }
    const size = args.length === 1 && /^\d+$/.test(args[0] ?? "") ? Number(args[0]) : end;
    if (body[start + size] !== LF) {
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

/** The signature itself is not checked, here or by Fossil. */
function withoutSignature(bytes: Buffer): Buffer {
  const scheme = SIGNED.exec(bytes.toString("latin1", 0, 40))?.[1];
  const header = scheme === undefined ? null : /\n\r?\n/.exec(bytes.toString("latin1", 0, 4096));
  if (header === null) {
    return bytes;
  }
  const start = header.index + header[0].length;
  const signature = bytes.indexOf(`\n-----BEGIN ${scheme} SIGNATURE-----`, start);
  return bytes.subarray(start, signature < 0 ? undefined : signature + 1);
}
