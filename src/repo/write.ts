import type { Artifact } from "../format/artifact.ts";
import { buildArtifact } from "../format/build-artifact.ts";
import { compress } from "../format/compress.ts";
import { digest } from "../format/hash.ts";
import { toJulian } from "../format/time.ts";
import type { BlobRef } from "./blobs.ts";
import { indexArtifact } from "./index/artifact.ts";
import type { Repository } from "./repository.ts";

/** Who sent what is being written, for Fossil's `rcvfrom` log. */
export interface Sender {
  readonly login?: string;
  readonly address?: string;
}

/** A `held` artifact is private until a moderator approves it. */
export type Visibility = "public" | "private" | "held";

/** Adds artifacts in one transaction, with every derived row that Fossil would write for them. */
export function write<T>(repo: Repository, sender: Sender, work: (writer: Writer) => T): T {
  return repo.transaction(() => work(new Writer(repo, sender)));
}

export class Writer {
  private receipt: number | undefined;

  constructor(
    readonly repo: Repository,
    private readonly sender: Sender,
  ) {}

  /** Stores the content of a checked-in or attached file. Content that is already there is reused. */
  addFile(bytes: Buffer, visibility: Visibility = "public"): BlobRef {
    const { sql, blobs, config } = this.repo;
    const hash = digest(config.number("hash-policy", 1) >= 2 ? "sha3-256" : "sha1", bytes);
    const known = blobs.find(hash);
    if (known !== undefined) {
      return known;
    }
    this.receipt ??= sql.run(
      "INSERT INTO rcvfrom(uid, mtime, ipaddr) VALUES (coalesce((SELECT uid FROM user WHERE login = ?), 0), ?, ?)",
      this.sender.login,
      toJulian(Date.now()),
      this.sender.address,
    ).rowid;
    const insert = "INSERT INTO blob(rcvid, size, uuid, content) VALUES (?, ?, ?, ?)";
    const rid = sql.run(insert, this.receipt, bytes.length, hash, compress(bytes)).rowid;
    sql.run(`INSERT INTO ${visibility === "public" ? "unclustered" : "private"}(rid) VALUES (?)`, rid);
    return { rid, hash };
  }

  /** Stores and indexes a structural artifact. Its rows can be read as soon as this returns. */
  addArtifact(artifact: Artifact, visibility: Visibility = "public"): BlobRef {
    const blob = this.addFile(buildArtifact(artifact), visibility);
    if (visibility === "public") {
      this.repo.sql.run("INSERT OR IGNORE INTO unsent(rid) VALUES (?)", blob.rid);
    }
    indexArtifact(this.repo, blob, artifact);
    return blob;
  }
}
