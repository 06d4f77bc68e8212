// The half of a round that reads.
import { findStored, listOffers, listPhantoms } from "../repo/exchange.ts";
import { isShunned } from "../repo/hash-policy.ts";
import type { Repository } from "../repo/repository.ts";
import { findSendable, sendableFrom } from "../repo/sendable.ts";
import { sendConfig } from "./config.ts";
import type { MessageWriter } from "./message.ts";
import { basesFirst, type Parcel, parcelOf, sendParcel, sizeOf } from "./parcels.ts";
import type { Round } from "./round.ts";
import { sendUnversioned } from "./unversioned.ts";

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
  const parcels: Parcel[] = [];
  let bytes = 0;
  let resumption = 0;
  for (const blob of sendableFrom(round.repo, round.sight, start)) {
    if (round.isFull(bytes)) {
      resumption = blob.rid;
      break;
    }
    const parcel = parcelOf(round, blob, isPacked);
    if (parcel !== undefined) {
      parcels.push(parcel);
      bytes += sizeOf(parcel);
    }
  }
  for (const parcel of basesFirst(parcels)) {
    sendParcel(round.reply, parcel);
  }
  return resumption;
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
    const parcel = blob && parcelOf(round, blob, false);
    if (parcel !== undefined) {
      sendParcel(reply, parcel);
    }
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
