// The half of a round that reads.
import { compress, decompress } from "../format/compress.ts";
import { BadInput, NotFound } from "../format/errors.ts";
import { algorithmOf } from "../format/hash.ts";
import { findStored, listOffers, listPhantoms } from "../repo/exchange.ts";
import { isShunned } from "../repo/hash-policy.ts";
import type { Repository } from "../repo/repository.ts";
import { findSendable, type Sendable, sendableFrom } from "../repo/sendable.ts";
import { sendConfig } from "./config.ts";
import type { MessageWriter } from "./message.ts";
import type { Round } from "./round.ts";
import { sendUnversioned } from "./unversioned.ts";

const LF = 0x0a;
const FIRST_VERSION_WITH_SHA3 = 20000;
const MIN_PHANTOMS_ASKED = 500;

export function send(round: Round): void {
  const { repo, asked, reply } = round;
  const isBareClone = asked.clone?.version === 1;
  if (asked.clone !== undefined) {
    if (!isBareClone) {
      reply.card("clone_seqno", sendClone(round, asked.clone.start, asked.clone.version >= 3));
    }
    sendCodes(repo, reply);
  }
  if (asked.wantsPull || asked.clone !== undefined) {
    sendWanted(round);
  }
  sendConfig(round);
  sendUnversioned(round);
  if (round.isPush) {
    askForMissing(round);
  }
  // The oldest clients repeat `clone` with their `gimme` cards, and need the list only once.
  if (isBareClone ? asked.wanted.size === 0 : asked.wantsPull) {
    offer(round, isBareClone || asked.pragmas.has("send-catalog"));
  }
}

export function sendCodes({ config }: Repository, reply: MessageWriter): void {
  reply.card("push", config.text("server-code") || "0", config.projectCode);
}

/** Returns the rid at which the next round resumes, or 0 at the end. */
function sendClone(round: Round, start: number, isPacked: boolean): number {
  for (const blob of sendableFrom(round.repo, round.sight, start)) {
    if (round.isFull()) {
      return blob.rid;
    }
    sendArtifact(round, blob, isPacked);
  }
  return 0;
}

function sendWanted(round: Round): void {
  const { repo, asked, reply, sight } = round;
  for (const hash of asked.wanted) {
    const known = findStored(repo, hash);
    if (known === undefined || known.size < 0) {
      continue;
    }
    if (!sight.sees(known.rid) || round.isFull()) {
      // The client stops asking for what is marked private, and asks again for the rest.
      reply.card("igot", hash, ...(known.isPrivate ? [1] : []));
      continue;
    }
    const blob = findSendable(repo, sight, known.rid);
    if (blob !== undefined) {
      sendArtifact(round, blob, false);
    }
  }
}

/** Content goes out as it is stored, unless it is a delta against something that the client cannot have. */
function sendArtifact({ repo, asked, reply }: Round, blob: Sendable, isPacked: boolean): void {
  if (
    algorithmOf(blob.hash) !== "sha1" &&
    Number(asked.pragmas.get("client-version")?.[0] ?? 0) < FIRST_VERSION_WITH_SHA3
  ) {
    throw new BadInput("This repository has SHA3 hashes, which need Fossil 2.0 or later.");
  }
  const whole = blob.needsExpanding ? readIfComplete(repo, blob.rid) : undefined;
  if (blob.needsExpanding && whole === undefined) {
    return;
  }
  const names = whole === undefined && blob.base !== null ? `${blob.hash} ${blob.base}` : blob.hash;
  if (blob.isPrivate) {
    reply.card("private");
  }
  if (isPacked) {
    const packed = whole === undefined ? blob.packed : compress(whole);
    reply.card(`cfile ${names} ${blob.size} ${packed.length}`);
    reply.payload(packed);
    if (packed[packed.length - 1] !== LF) {
      reply.card();
    }
  } else {
    const content = whole ?? decompress(blob.packed);
    reply.card("file", names, content.length);
    reply.payload(content);
  }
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

/** Asks for twice what the last round brought, and first for what the client is known to have. */
function askForMissing({ repo, asked, reply, sight, doubted }: Round): void {
  const limit = Math.max(MIN_PHANTOMS_ASKED, 2 * asked.files.length);
  const missing = new Set(doubted);
  for (const hash of asked.offered.keys()) {
    const known = missing.size < limit ? findStored(repo, hash) : undefined;
    if (known?.size === -1 && sight.sees(known.rid)) {
      missing.add(hash);
    }
  }
  for (const hash of new Set([...missing, ...listPhantoms(repo, sight, limit)])) {
    if (!isShunned(repo, hash)) {
      reply.card("gimme", hash);
    }
  }
}

function offer({ repo, asked, reply, sight }: Round, isEverything: boolean): void {
  const shown = new Set(asked.files.map(({ hash }) => hash));
  for (const { hash, isPrivate } of listOffers(repo, sight, isEverything)) {
    if (!shown.has(hash) && asked.offered.get(hash) !== Boolean(isPrivate)) {
      reply.card("igot", hash, ...(isPrivate ? [1] : []));
    }
  }
}
