// The half of a round that writes. All that the client sent is stored in one transaction, or none of it.
import { escapeArgument } from "../format/cards.ts";
import { BadInput, Unavailable } from "../format/errors.ts";
import { clusterLooseArtifacts, needsClusters } from "../repo/clusters.ts";
import { releaseCommitLocks, takeCommitLock } from "../repo/commit-locks.ts";
import { findStored, markPhantomPrivate } from "../repo/exchange.ts";
import { isShunned } from "../repo/hash-policy.ts";
import { saveUnversioned } from "../repo/unversioned.ts";
import { type Writer, write } from "../repo/write.ts";
import { mergeAfterPush } from "../wiki/forks.ts";
import { receiveConfig } from "./config.ts";
import type { PushedFile } from "./request.ts";
import type { Round } from "./round.ts";

export function receive(round: Round): void {
  const { repo, asked, visitor, options } = round;
  const sender = { login: visitor.login, address: round.address };
  const offers = round.isPush ? newsAmongOffers(round) : [];
  if (asked.files.length + offers.length + asked.config.length + asked.unversioned.length > 0) {
    const { arrived, circular } = write(repo, sender, (writer) => store(round, writer, offers));
    if (arrived.length > 0) {
      options.afterPush?.(arrived, visitor);
    }
    refuseEndlessCircle(asked.files, circular);
  }
  if (visitor.can("checkIn")) {
    unlessReadOnly(() => keepCommitLocks(round));
  }
  // Fossil makes clusters on any pull. Here only those who may write cause a write.
  if (round.isPush && asked.wantsPull && needsClusters(repo)) {
    unlessReadOnly(() => write(repo, sender, clusterLooseArtifacts));
  }
}

interface Outcome {
  readonly arrived: readonly string[];
  readonly circular: ReadonlySet<string>;
}

function store(round: Round, writer: Writer, offers: readonly [string, boolean][]): Outcome {
  const { asked } = round;
  for (const file of asked.files) {
    storeFile(round, writer, file);
  }
  for (const [hash, isPrivate] of offers) {
    noteOffer(round, writer, hash, isPrivate);
  }
  writer.indexer.finish();
  const arrived = [...writer.intake.arrived];
  mergeAfterPush(
    writer,
    arrived.map(({ rid }) => rid),
    round.options.recordMerger,
  );
  receiveConfig(writer, asked.config);
  for (const file of asked.unversioned) {
    saveUnversioned(writer, file, file.content);
  }
  return { arrived: arrived.map(({ hash }) => hash), circular: writer.intake.circular };
}

/**
 * Stock Fossil sends a file as a delta against whatever it replaced in its earliest check-in. Dates that are out of
 * order can make that a circle, which the client would send again as often as it is asked.
 */
function refuseEndlessCircle(files: readonly PushedFile[], circular: ReadonlySet<string>): void {
  const [first] = files;
  if (first !== undefined && files.every(({ hash }) => circular.has(hash))) {
    throw new BadInput(
      `Artifact ${first.hash} arrives only as a delta that rests on itself, as happens when a check-in is dated ` +
        'before its parent. Correct the date with "fossil amend --date", and push again.',
    );
  }
}

function storeFile({ repo, visitor, doubted }: Round, writer: Writer, file: PushedFile): void {
  if (isShunned(repo, file.hash)) {
    return;
  }
  // A delta that copies from private content would publish it, or let it be guessed piece by piece.
  const base = file.base === undefined || visitor.can("syncPrivate") ? undefined : findStored(repo, file.base);
  if (base?.isPrivate && base.size >= 0) {
    doubted.add(base.hash).add(file.hash);
    return;
  }
  writer.intake.receive(file.hash, file.content(), file.base, file.isPrivate);
}

/** The `igot` cards that change something here, so that a sync with nothing new writes nothing. */
function newsAmongOffers({ repo, asked, visitor }: Round): [string, boolean][] {
  return [...asked.offered].filter(([hash, isPrivate]) => {
    const known = findStored(repo, hash);
    if (known === undefined) {
      return (!isPrivate || visitor.can("syncPrivate")) && !isShunned(repo, hash);
    }
    return isPrivate ? known.size < 0 && !known.isPrivate : known.isPrivate;
  });
}

function noteOffer({ repo, doubted }: Round, { store }: Writer, hash: string, isPrivate: boolean): void {
  const known = findStored(repo, hash);
  if (known === undefined) {
    store.reserve(hash, isPrivate);
  } else if (isPrivate) {
    markPhantomPrivate(repo, known.rid);
  } else if (known.size < 0) {
    store.makePublic(known.rid);
  } else if (known.isPrivate) {
    // Knowing a hash is not enough to publish a private artifact: the client must send the content.
    doubted.add(hash);
  }
}

function keepCommitLocks({ repo, asked, reply, visitor }: Round): void {
  const [parent, client] = asked.pragmas.get("ci-lock") ?? [];
  if (parent !== undefined && client !== undefined) {
    if (repo.config.flag("forbid-delta-manifests")) {
      reply.card("pragma", "avoid-delta-manifests");
    }
    const holder = takeCommitLock(repo, parent, { login: visitor.author, client });
    if (holder !== undefined) {
      reply.card("pragma", "ci-lock-fail", escapeArgument(holder.login), holder.since);
    }
  }
  const [leaving] = asked.pragmas.get("ci-unlock") ?? [];
  if (leaving !== undefined) {
    releaseCommitLocks(repo, leaving);
  }
}

/** Locks and clusters are optional, and must not stop a pull from a read-only host. */
function unlessReadOnly(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof Unavailable)) {
      throw error;
    }
  }
}
