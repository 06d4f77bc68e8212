// Artifacts as `file` and `cfile` cards.
import { compress, decompress } from "../format/compress.ts";
import { BadInput, NotFound } from "../format/errors.ts";
import { algorithmOf } from "../format/hash.ts";
import type { Repository } from "../repo/repository.ts";
import type { Sendable } from "../repo/sendable.ts";
import type { MessageWriter } from "./message.ts";
import type { Round } from "./round.ts";

const LF = 0x0a;
const FIRST_VERSION_WITH_SHA3 = 20000;

export interface Parcel {
  readonly rid: number;
  /** What the content is a delta against; 0 for nothing. */
  readonly baseRid: number;
  /** The lines before the content. */
  readonly head: string;
  readonly content: Buffer;
  readonly needsLineFeed: boolean;
}

/** Content goes out as it is stored, unless it is a delta against something that the client cannot have. */
export function parcelOf({ repo, asked }: Round, blob: Sendable, isPacked: boolean): Parcel | undefined {
  const { rid, hash } = blob;
  if (algorithmOf(hash) !== "sha1" && Number(asked.pragmas.get("client-version")?.[0] ?? 0) < FIRST_VERSION_WITH_SHA3) {
    throw new BadInput("This repository has SHA3 hashes, which need Fossil 2.0 or later.");
  }
  const whole = blob.needsExpanding ? readIfComplete(repo, blob.rid) : undefined;
  if (blob.needsExpanding && whole === undefined) {
    return undefined;
  }
  const baseRid = whole === undefined ? blob.baseRid : 0;
  const names = baseRid === 0 ? hash : `${hash} ${blob.base}`;
  const content = isPacked ? (whole ? compress(whole) : blob.packed) : (whole ?? decompress(blob.packed));
  const card = isPacked ? `cfile ${names} ${blob.size} ${content.length}` : `file ${names} ${content.length}`;
  const head = blob.isPrivate ? `private\n${card}` : card;
  return { rid, baseRid, head, content, needsLineFeed: isPacked && content[content.length - 1] !== LF };
}

/** The bytes that `sendParcel` writes. */
export function sizeOf({ head, content, needsLineFeed }: Parcel): number {
  return head.length + 1 + content.length + (needsLineFeed ? 1 : 0);
}

export function sendParcel(reply: MessageWriter, { head, content, needsLineFeed }: Parcel): void {
  reply.card(head);
  reply.payload(content);
  if (needsLineFeed) {
    reply.card();
  }
}

/** A client stores a phantom for a base that it lacks, and rewrites it when the content comes. This spares it both. */
export function basesFirst(parcels: readonly Parcel[]): Parcel[] {
  const waiting = new Map<number, Parcel>();
  for (const parcel of parcels) {
    waiting.set(parcel.rid, parcel);
  }
  const ordered: Parcel[] = [];
  const chain: Parcel[] = [];
  for (const { rid } of parcels) {
    for (let link = waiting.get(rid); link !== undefined; link = waiting.get(link.baseRid)) {
      waiting.delete(link.rid);
      chain.push(link);
    }
    for (let link = chain.pop(); link !== undefined; link = chain.pop()) {
      ordered.push(link);
    }
  }
  return ordered;
}

function readIfComplete({ blobs }: Repository, rid: number): Buffer | undefined {
  try {
    return blobs.read(rid);
  } catch (error) {
    if (error instanceof NotFound) {
      return undefined;
    }
    throw error;
  }
}
