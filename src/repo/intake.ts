import { decompress } from "../format/compress.ts";
import { applyDelta, deltaTargetSize } from "../format/delta.ts";
import { BadInput, Corrupt, TooLarge } from "../format/errors.ts";
import { algorithmOf, digest } from "../format/hash.ts";
import { MAX_DELTA_CHAIN, MAX_INFLATED_BYTES } from "../format/limits.ts";
import type { BlobRef } from "./blobs.ts";
import { followHashOf } from "./hash-policy.ts";
import type { Indexer } from "./index/indexer.ts";
import type { Repository } from "./repository.ts";
import type { Store, StoredForm } from "./store.ts";

/** Takes in content in any order. A delta whose base is missing waits, and is checked and indexed when the base comes. */
export class Intake {
  /** The blobs whose content became readable, or public, in this write. */
  readonly arrived: BlobRef[] = [];
  /** The hashes of deltas that were thrown away in this write, because each rested on another of them, or on itself. */
  readonly circular = new Set<string>();
  private readonly complete = new Set<number>();
  /** From a waiting delta to a blob further along its chain, so that no chain is walked twice. */
  private readonly shortcuts = new Map<number, number>();

  constructor(
    private readonly repo: Repository,
    private readonly store: Store,
    private readonly indexer: Indexer,
  ) {}

  /** Content that the caller has hashed. */
  addWhole(hash: string, bytes: Buffer, isPrivate: boolean): BlobRef {
    return this.reuse(hash, isPrivate) ?? this.accept(hash, bytes, { bytes, size: bytes.length }, isPrivate);
  }

  /** Content from a peer, whole or as a delta against `base`. */
  receive(hash: string, payload: Buffer, base: string | undefined, isPrivate: boolean): void {
    if (base === undefined) {
      this.addWhole(hash, verified(hash, payload), isPrivate);
      return;
    }
    const form = { bytes: payload, size: deltaTargetSize(payload), base: this.store.reserve(base, isPrivate) };
    if (form.size > MAX_INFLATED_BYTES) {
      throw new TooLarge(`Artifact ${hash} has ${form.size} bytes; the limit is ${MAX_INFLATED_BYTES}.`);
    }
    const missing = this.missingLink(form.base);
    if (missing === undefined) {
      const bytes = verified(hash, applyDelta(this.repo.blobs.read(form.base), payload, false));
      const mayStayDelta = isPrivate || !this.store.isPrivate(form.base);
      if (this.reuse(hash, isPrivate) === undefined) {
        this.accept(hash, bytes, mayStayDelta ? form : { bytes, size: bytes.length }, isPrivate);
      }
      return;
    }
    const rid = this.store.reserve(hash, isPrivate);
    if (rid === missing) {
      this.dropCircle(form.base);
    } else if (this.repo.blobs.find(rid)?.size === -1) {
      this.store.put(hash, form, isPrivate);
    }
  }

  /** Whether the content is here, with every delta that it rests on. */
  private isComplete(rid: number): boolean {
    return this.missingLink(rid) === undefined;
  }

  /** Makes a private or held blob public. */
  publish(blob: BlobRef): void {
    if (this.store.makePublic(blob.rid) && this.isComplete(blob.rid)) {
      this.arrived.push(blob);
      this.indexer.reveal(blob.rid);
    }
  }

  /** No member of a circle can ever be read, so all of them are asked for again. */
  private dropCircle(first: number): void {
    for (let link: number | undefined = first; link !== undefined; ) {
      const next = this.store.baseOf(link);
      this.circular.add(this.repo.blobs.find(link)?.hash ?? "");
      this.store.empty(link);
      link = next;
    }
    this.shortcuts.clear();
  }

  private reuse(hash: string, isPrivate: boolean): BlobRef | undefined {
    const rid = this.repo.blobs.find(hash)?.rid;
    if (rid === undefined || !this.isComplete(rid)) {
      return undefined;
    }
    if (!isPrivate) {
      this.publish({ rid, hash });
    }
    return { rid, hash };
  }

  private accept(hash: string, bytes: Buffer, form: StoredForm, isPrivate: boolean): BlobRef {
    const blob = this.store.put(hash, form, isPrivate);
    followHashOf(this.repo, hash);
    this.shortcuts.clear();
    this.repo.blobs.remember(hash, bytes);
    // Indexing makes new deltas, so those that waited are settled first.
    for (const ready of [blob, ...this.settleDeltasOn(blob)]) {
      this.complete.add(ready.rid);
      this.arrived.push(ready);
      this.indexer.index(ready);
    }
    return blob;
  }

  /** Checks every delta that waited for a blob. One that does not make its hash becomes a phantom again. */
  private settleDeltasOn(root: BlobRef): BlobRef[] {
    const { sql, blobs } = this.repo;
    const settled: BlobRef[] = [];
    const bases = [root.rid];
    for (let base = bases.pop(); base !== undefined; base = bases.pop()) {
      const waiting = "SELECT rid, uuid AS hash FROM delta JOIN blob USING (rid) WHERE srcid = ?";
      for (const blob of sql.all<BlobRef>(waiting, base)) {
        const packed = sql.value<Buffer>("SELECT content FROM blob WHERE rid = ?", blob.rid) ?? Buffer.alloc(0);
        const bytes = expandWaiting(blobs.read(base), packed);
        if (bytes === undefined || !isContentOf(blob.hash, bytes)) {
          this.store.empty(blob.rid);
          continue;
        }
        blobs.remember(blob.hash, bytes);
        if (this.store.isPrivate(base) && !this.store.isPrivate(blob.rid)) {
          this.store.keepWhole(blob.rid);
        }
        settled.push(blob);
        bases.push(blob.rid);
      }
    }
    return settled;
  }

  /** The phantom at the end of a blob's chain of deltas, if there is one. */
  private missingLink(rid: number): number | undefined {
    const path: number[] = [];
    let link = rid;
    while (!this.complete.has(link)) {
      const next = this.shortcuts.get(link) ?? this.store.baseOf(link);
      if (next === undefined) {
        break;
      }
      if (path.push(link) > MAX_DELTA_CHAIN) {
        throw new TooLarge(`A chain of deltas is circular, or longer than ${MAX_DELTA_CHAIN}.`);
      }
      link = next;
    }
    if (this.complete.has(link) || (this.repo.blobs.find(link)?.size ?? -1) >= 0) {
      for (const passed of [...path, link]) {
        this.complete.add(passed);
      }
      return undefined;
    }
    for (const passed of path) {
      this.shortcuts.set(passed, link);
    }
    return link;
  }
}

function isContentOf(hash: string, bytes: Buffer): boolean {
  return digest(algorithmOf(hash), bytes) === hash;
}

function verified(hash: string, bytes: Buffer): Buffer {
  if (!isContentOf(hash, bytes)) {
    throw new BadInput(`wrong hash on received artifact: ${hash}`);
  }
  return bytes;
}

function expandWaiting(base: Buffer, packed: Buffer): Buffer | undefined {
  try {
    return applyDelta(base, decompress(packed), false);
  } catch (error) {
    if (error instanceof Corrupt || error instanceof TooLarge) {
      return undefined;
    }
    throw error;
  }
}
