// The grammar of sync messages: lines of words, some of them followed by a counted payload.
import { BadInput, TooLarge } from "../format/errors.ts";
import { MAX_SYNC_CARDS, MAX_SYNC_LINE_BYTES } from "../format/limits.ts";

export interface SyncCard {
  readonly name: string;
  /** Still escaped. */
  readonly args: readonly string[];
  readonly payload: Buffer;
  /** Where the rest of the message starts. */
  readonly end: number;
}

/** The bits of a `uvfile` card's last word. Either means that no payload follows. */
export const UnversionedFlag = { deleted: 1, contentOmitted: 4 } as const;

const LF = 0x0a;
const COMMENT = 0x23;
const EMPTY = Buffer.alloc(0);

export function* readMessage(bytes: Buffer): Generator<SyncCard, void> {
  let lines = 0;
  for (let start = 0; start < bytes.length; ) {
    if (++lines > MAX_SYNC_CARDS) {
      throw new TooLarge(`The message has more than ${MAX_SYNC_CARDS} cards.`);
    }
    const feed = bytes.indexOf(LF, start);
    const lineEnd = feed < 0 ? bytes.length : feed;
    if (lineEnd - start > MAX_SYNC_LINE_BYTES) {
      throw new TooLarge(`A card is longer than ${MAX_SYNC_LINE_BYTES} bytes.`);
    }
    const line = bytes[start] === COMMENT ? "" : bytes.toString("utf8", start, lineEnd);
    const [name, ...args] = line.match(/[^ \t\r]+/g) ?? [];
    start = lineEnd + 1;
    if (name === undefined) {
      continue;
    }
    const size = payloadSize(name, args);
    if (size > 0 && start + size > bytes.length) {
      throw new BadInput(`The message is cut short, inside a "${name}" card.`);
    }
    yield { name, args, payload: size === 0 ? EMPTY : bytes.subarray(start, start + size), end: start + size };
    start += size;
  }
}

/** A whole number on a card. */
export function countIn(card: string, word: string | undefined): number {
  if (word === undefined || !/^\d{1,15}$/.test(word)) {
    throw malformed(card);
  }
  return Number(word);
}

export function malformed(card: string): BadInput {
  return new BadInput(`malformed ${card} card`);
}

function payloadSize(name: string, args: readonly string[]): number {
  if (name === "uvfile") {
    const hasNone = countIn(name, args[4]) & (UnversionedFlag.deleted | UnversionedFlag.contentOmitted);
    return hasNone ? 0 : countIn(name, args[3]);
  }
  return name === "file" || name === "cfile" || name === "config" ? countIn(name, args.at(-1)) : 0;
}

export class MessageWriter {
  /** In bytes. */
  size = 0;
  hasPayload = false;
  private readonly parts: (string | Buffer)[] = [];

  /** The words must be escaped already. */
  card(...words: readonly (string | number)[]): void {
    const line = `${words.join(" ")}\n`;
    this.parts.push(line);
    this.size += Buffer.byteLength(line);
  }

  payload(bytes: Buffer): void {
    this.parts.push(bytes);
    this.size += bytes.length;
    this.hasPayload = true;
  }

  toBytes(): Buffer {
    const message = Buffer.alloc(this.size);
    let filled = 0;
    for (const part of this.parts) {
      filled += typeof part === "string" ? message.write(part, filled) : part.copy(message, filled);
    }
    return message;
  }
}
