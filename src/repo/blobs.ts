import type { Artifact, ArtifactOf } from "../format/artifact.ts";
import { BoundedMap } from "../format/bounded-map.ts";
import { decompress } from "../format/compress.ts";
import { applyDelta } from "../format/delta.ts";
import { Corrupt, NotFound } from "../format/errors.ts";
import { shortHash } from "../format/hash.ts";
import { MAX_DELTA_CHAIN } from "../format/limits.ts";
import { parseArtifact } from "../format/parse-artifact.ts";
import type { Sql } from "./sql.ts";

/** An artifact's two names: the hash, which is the same everywhere, and the row id, which is local to the file. */
export interface BlobRef {
  readonly rid: number;
  readonly hash: string;
}

export interface BlobInfo extends BlobRef {
  /** -1 for a phantom, whose hash is known but whose content has not arrived. */
  readonly size: number;
}

interface Link {
  readonly rid: number;
  readonly hash: string;
  readonly size: number;
  readonly source: number | null;
}

const RECENT_BYTES = 16 * 1024 * 1024;
/** Counted as stored; the parsed values take a few times as much. */
const PARSED_BYTES = 4 * 1024 * 1024;
const ENTRY_OVERHEAD_BYTES = 256;

const LINK = "SELECT rid, uuid AS hash, size, (SELECT srcid FROM delta WHERE rid = blob.rid) AS source FROM blob";

/** Shared by all open repositories, so that memory does not grow with their number. */
const recent = new BoundedMap<string, Buffer>(RECENT_BYTES, (bytes) => bytes.length + ENTRY_OVERHEAD_BYTES);
const parsed = new BoundedMap<string, { artifact: Artifact; size: number }>(
  PARSED_BYTES,
  ({ size }) => size + ENTRY_OVERHEAD_BYTES,
);
let nextOwner = 0;

/** The door to stored content. It hides compression and delta chains, and knows nothing of who may see what. */
export class Blobs {
  private readonly owner = nextOwner++;

  constructor(private readonly sql: Sql) {}

  /** By full hash or by rid. Phantoms are found too. */
  find(name: string | number): BlobInfo | undefined {
    return this.link(name);
  }

  /** The content, by full hash or by rid. The buffer is shared: do not change it. */
  read(name: string | number): Buffer {
    return this.content(this.require(name));
  }

  /** What a blob says, if it is a structural artifact. The value is shared: do not change it. */
  structure(name: string | number): Artifact | undefined {
    const head = this.require(name);
    const known = parsed.get(this.key(head));
    if (known !== undefined) {
      return known.artifact;
    }
    const artifact = parseArtifact(this.content(head));
    if (artifact !== undefined) {
      parsed.set(this.key(head), { artifact, size: head.size });
    }
    return artifact;
  }

  /** A structural artifact that must be of the given kind. */
  artifact<Kind extends Artifact["kind"]>(name: string | number, kind: Kind): ArtifactOf<Kind> {
    const artifact = this.structure(name);
    if (artifact?.kind !== kind) {
      throw new NotFound(`Artifact ${shortHash(String(name))} is not of the kind "${kind}".`);
    }
    return artifact as ArtifactOf<Kind>;
  }

  /** Spares the next reader from expanding content that has just been stored. */
  remember(hash: string, bytes: Buffer): void {
    // A slice would keep the whole of its message alive, uncounted.
    const isSlice = bytes.buffer.byteLength > bytes.length + Buffer.poolSize;
    recent.set(this.key({ hash }), isSlice ? Buffer.from(bytes) : bytes);
  }

  private require(name: string | number): Link {
    const head = this.link(name);
    if (head === undefined) {
      throw new NotFound(`There is no artifact ${shortHash(String(name))}.`);
    }
    if (head.size < 0) {
      throw notArrived(head);
    }
    return head;
  }

  private content(head: Link): Buffer {
    try {
      return recent.remember(this.key(head), () => this.sql.snapshot(() => this.expand(head.rid)));
    } catch (cause) {
      if (cause instanceof Corrupt) {
        throw new Corrupt(`Artifact ${shortHash(head.hash)} is damaged. ${cause.message}`, { cause });
      }
      throw cause;
    }
  }

  /** Needs a snapshot: a writer may turn any blob of the chain into a delta, or back, between two queries. */
  private expand(headRid: number): Buffer {
    const head = this.require(headRid);
    const deltas = new Set<number>();
    let link = head;
    let content: Buffer | undefined;
    while (content === undefined) {
      if (link.size < 0) {
        throw notArrived(head);
      }
      if (link.source === null) {
        content = this.stored(link.rid);
        break;
      }
      deltas.add(link.rid);
      const source = this.link(link.source);
      if (source === undefined || deltas.has(source.rid) || deltas.size > MAX_DELTA_CHAIN) {
        throw new Corrupt(`Its chain of deltas is broken, circular or longer than ${MAX_DELTA_CHAIN}.`);
      }
      link = source;
      content = recent.get(this.key(link));
    }
    for (const rid of [...deltas].reverse()) {
      content = applyDelta(content, this.stored(rid), rid === head.rid);
    }
    if (content.length !== head.size) {
      throw new Corrupt("It does not have the size that is recorded for it.");
    }
    return content;
  }

  private stored(rid: number): Buffer {
    const packed = this.sql.value<Buffer>("SELECT CAST(content AS BLOB) FROM blob WHERE rid = ?", rid);
    return decompress(packed ?? Buffer.alloc(0));
  }

  private link(name: string | number): Link | undefined {
    return this.sql.get(typeof name === "number" ? `${LINK} WHERE rid = ?` : `${LINK} WHERE uuid = ?`, name);
  }

  private key({ hash }: { hash: string }): string {
    return `${this.owner}:${hash}`;
  }
}

function notArrived({ hash }: BlobRef): NotFound {
  return new NotFound(`The content of artifact ${shortHash(hash)} has not reached this repository.`);
}
