import type { Artifact } from "../../format/artifact.ts";
import type { BlobRef } from "../blobs.ts";
import type { Repository } from "../repository.ts";
import type { Store } from "../store.ts";
import { indexAttachment } from "./attachment.ts";
import { indexCheckin } from "./checkin.ts";
import { indexCluster } from "./cluster.ts";
import { indexControl } from "./control.ts";
import { refreshFileChanges } from "./file-changes.ts";
import { indexForumPost, refreshThread } from "./forum.ts";
import { Rows } from "./rows.ts";
import { indexTechnote, refreshTechnote } from "./technote.ts";
import { indexTicketChange, refreshTicket } from "./ticket.ts";
import { indexWiki, refreshPage } from "./wiki.ts";

/** Writes the rows that `fossil rebuild` would derive from artifacts. They come out the same in any order of arrival. */
export class Indexer {
  readonly rows: Rows;

  constructor(repo: Repository, store: Store) {
    this.rows = new Rows(repo, store);
  }

  /** For a blob whose content has just become readable. Some rows are not written until `finish`. */
  index(blob: BlobRef): void {
    const artifact = this.rows.repo.blobs.structure(blob.hash);
    if (artifact !== undefined) {
      indexArtifact(this.rows, blob, artifact);
    }
  }

  /** For a blob that has just become public: some rows are derived from public artifacts only. */
  reveal(rid: number): void {
    const artifact = this.rows.repo.blobs.structure(rid);
    if (artifact?.kind === "checkin" || artifact?.kind === "forum") {
      this.rows.touchSearch(artifact.kind === "checkin" ? "c" : "f", rid);
    }
    if (artifact?.kind === "checkin") {
      refreshFileChanges(this.rows, rid);
    } else if (artifact !== undefined) {
      this.refresh(rid, artifact);
    }
  }

  /** Derives anew the page, technote, ticket or thread that an artifact belongs to, or belonged to. */
  refresh(rid: number, artifact: Artifact): void {
    const { rows } = this;
    if (artifact.kind === "wiki") {
      refreshPage(rows, artifact.name);
    } else if (artifact.kind === "technote") {
      refreshTechnote(rows, artifact.id);
    } else if (artifact.kind === "ticket") {
      refreshTicket(rows, artifact.id);
    } else if (artifact.kind === "forum") {
      refreshThread(rows, artifact.root === undefined ? rid : rows.store.reserve(artifact.root));
    }
  }

  finish(): void {
    this.rows.finish();
  }
}

function indexArtifact(rows: Rows, blob: BlobRef, artifact: Artifact): void {
  switch (artifact.kind) {
    case "checkin":
      indexCheckin(rows, blob.rid, artifact);
      break;
    case "cluster":
      indexCluster(rows, blob.rid, artifact);
      break;
    case "control":
      indexControl(rows, blob.rid, artifact);
      break;
    case "wiki":
      indexWiki(rows, blob.rid, artifact);
      break;
    case "ticket":
      indexTicketChange(rows, blob.rid, artifact);
      break;
    case "attachment":
      indexAttachment(rows, blob.rid, artifact);
      break;
    case "technote":
      indexTechnote(rows, blob.rid, artifact);
      break;
    case "forum":
      indexForumPost(rows, blob.rid, artifact);
      break;
  }
  rows.postpone(`alert ${blob.rid}`, () => rows.announce(blob.rid));
}
