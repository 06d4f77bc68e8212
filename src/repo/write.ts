import type { Artifact } from "../format/artifact.ts";
import { buildArtifact } from "../format/build-artifact.ts";
import { hasArtifactChecksum } from "../format/cards.ts";
import { BadInput, Conflict } from "../format/errors.ts";
import { digest } from "../format/hash.ts";
import { parseArtifact } from "../format/parse-artifact.ts";
import { zlib } from "../runtime/builtins.ts";
import type { BlobRef } from "./blobs.ts";
import { hashAlgorithms, isShunned } from "./hash-policy.ts";
import { Indexer } from "./index/indexer.ts";
import { Intake } from "./intake.ts";
import type { Repository } from "./repository.ts";
import { MODERATION_SCHEMA } from "./schema.ts";
import { type Sender, Store } from "./store.ts";

export type { Sender };

/** A `held` artifact is private until a moderator approves it. */
export type Visibility = "public" | "private" | "held";

/** Adds artifacts in one transaction, with every derived row that Fossil would write for them. */
export function write<T>(repo: Repository, sender: Sender, work: (writer: Writer) => T): T {
  return repo.transaction(() => work(new Writer(repo, sender)));
}

export class Writer {
  /** These three are for use inside this folder, and by sync. */
  readonly store: Store;
  readonly indexer: Indexer;
  readonly intake: Intake;

  constructor(
    readonly repo: Repository,
    sender: Sender,
  ) {
    this.store = new Store(repo, sender);
    this.indexer = new Indexer(repo, this.store);
    this.intake = new Intake(repo, this.store, this.indexer);
  }

  /**
   * Stores the content of a checked-in file. Content that is already there is reused. Fossil acts on any blob that
   * parses as an artifact, so such a file could forge history, and is refused.
   */
  addFile(bytes: Buffer, visibility: Visibility = "public"): BlobRef {
    if (hasArtifactChecksum(bytes)) {
      throw new BadInput("The file is itself a Fossil artifact, which Fossil would act on. Add a line to its end.");
    }
    return this.add(bytes, visibility);
  }

  /** Stores a file for an attachment. One that parses as an artifact is compressed, and its name gains `.gz`. */
  addAttachedFile(filename: string, bytes: Buffer, visibility: Visibility = "public"): BlobRef & { filename: string } {
    if (!hasArtifactChecksum(bytes)) {
      return { ...this.add(bytes, visibility), filename };
    }
    return { ...this.add(zlib().gzipSync(bytes), visibility), filename: `${filename}.gz` };
  }

  /** Stores and indexes a structural artifact. Its rows can be read as soon as this returns. */
  addArtifact(artifact: Artifact, visibility: Visibility = "public"): BlobRef {
    const bytes = buildArtifact(artifact);
    if (parseArtifact(bytes)?.kind !== artifact.kind) {
      throw new BadInput(`Fossil would not accept this ${artifact.kind}: a name or value in it is missing or illegal.`);
    }
    const blob = this.add(bytes, visibility);
    if (!this.store.isPrivate(blob.rid)) {
      this.store.markUnsent(blob.rid);
    } else if (visibility === "held") {
      this.hold(blob, artifact);
    }
    return blob;
  }

  private add(bytes: Buffer, visibility: Visibility): BlobRef {
    const { preferred, accepted } = hashAlgorithms(this.repo);
    const other = accepted && digest(accepted, bytes);
    const own = digest(preferred, bytes);
    if (isShunned(this.repo, own) || (other !== undefined && isShunned(this.repo, other))) {
      throw new Conflict("This content has been shunned: the repository does not accept it.");
    }
    const hash = other !== undefined && !this.repo.blobs.find(own) && this.repo.blobs.find(other) ? other : own;
    const blob = this.intake.addWhole(hash, bytes, visibility !== "public");
    this.indexer.finish();
    return blob;
  }

  private hold({ rid }: BlobRef, artifact: Artifact): void {
    const { sql, blobs } = this.repo;
    const file = artifact.kind === "attachment" && artifact.source ? blobs.find(artifact.source)?.rid : undefined;
    const ticket = artifact.kind === "ticket" ? artifact.id : undefined;
    sql.exec(MODERATION_SCHEMA);
    sql.run("INSERT OR IGNORE INTO modreq(objid, attachRid, tktid) VALUES (?, ?, ?)", rid, file, ticket);
  }
}
