import type { Visitor } from "../auth/visitor.ts";
import { escapeArgument } from "../format/cards.ts";
import { Denied } from "../format/errors.ts";
import type { Repository } from "../repo/repository.ts";
import { Sight } from "../repo/sight.ts";
import type { RecordMergers } from "../wiki/forks.ts";
import type { MessageWriter } from "./message.ts";
import type { SyncRequest } from "./request.ts";

export interface SyncOptions {
  /** Writes to the host's error log. */
  log(message: string): void;
  /** Merges the module records that a push leaves forked. */
  readonly recordMerger?: RecordMergers;
  /** Called once a round of a push is safely stored, with the hashes of the artifacts that it made readable. */
  afterPush?(hashes: readonly string[], pusher: Visitor): void;
}

interface Exchange {
  readonly repo: Repository;
  readonly asked: SyncRequest;
  readonly reply: MessageWriter;
  readonly visitor: Visitor;
  readonly address: string;
  readonly options: SyncOptions;
}

/** One request and its reply, with what the client is allowed to do in it. */
export interface Round extends Exchange {
  readonly isPush: boolean;
  /** What may be sent and asked for: private artifacts only if the client wants them and may have them. */
  readonly sight: Sight;
  /** Hashes to ask for, although they are not phantoms. */
  readonly doubted: Set<string>;
  /** Whether the reply, with some bytes that are yet to be added, has reached the repository's limit on size or time. */
  isFull(pending?: number): boolean;
}

const DEFAULT_MAX_DOWNLOAD_BYTES = 5_000_000;
const DEFAULT_MAX_DOWNLOAD_SECONDS = 30;

/** Checks every capability that the request needs, before anything is done. The words are those that Fossil uses. */
export function openRound(exchange: Exchange): Round {
  const { repo, asked, reply, visitor } = exchange;
  const isPush = asked.wantsPush && visitor.can("checkIn");
  const wantsPrivate = asked.pragmas.has("send-private");
  const refusals: readonly [boolean, string][] = [
    [asked.clone !== undefined && !visitor.can("clone"), "clone"],
    [asked.wantsPull && !visitor.can("readFiles"), "read"],
    [!isPush && (asked.files.length > 0 || (asked.wantsPush && !asked.wantsPull)), "write"],
    [
      (wantsPrivate || asked.files.some((file) => file.isPrivate)) && !visitor.can("syncPrivate"),
      "sync private content",
    ],
    [asked.config.length > 0 && !visitor.can("administer"), "push configuration"],
    [asked.unversioned.length > 0 && !visitor.can("writeUnversioned"), "write unversioned files"],
  ];
  const refused = refusals.find(([applies]) => applies)?.[1];
  if (refused !== undefined) {
    throw new Denied(`not authorized to ${refused}`);
  }
  if (asked.wantsPush && !isPush) {
    reply.card("message", escapeArgument("pull only - not authorized to push"));
  }
  const maxBytes = repo.config.number("max-download", DEFAULT_MAX_DOWNLOAD_BYTES);
  const deadline = Date.now() + repo.config.number("max-download-time", DEFAULT_MAX_DOWNLOAD_SECONDS) * 1000;
  return {
    ...exchange,
    isPush,
    sight: wantsPrivate ? Sight.of(repo, visitor) : Sight.public(repo),
    doubted: new Set(),
    // However low the limits, each round must send something.
    isFull: (pending = 0) =>
      (reply.hasPayload || pending > 0) && (reply.size + pending >= maxBytes || Date.now() >= deadline),
  };
}
