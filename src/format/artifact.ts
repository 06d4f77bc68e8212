// Fossil's structural artifacts as values. Dates are milliseconds since 1970; references are full hashes.

export interface ManifestFile {
  readonly path: string;
  /** Absent only in a delta manifest, where it deletes the file. */
  readonly hash?: string;
  /** `x` for an executable, `l` for a symbolic link. */
  readonly permissions?: string;
  readonly oldPath?: string;
}

export interface TagCard {
  /** `+` tags one artifact, `*` its descendants too, and `-` cancels. */
  readonly action: "+" | "*" | "-";
  readonly name: string;
  /** A hash, or `*` for the artifact that holds the card. */
  readonly target: string;
  readonly value?: string;
}

export interface Cherrypick {
  readonly isBackout: boolean;
  readonly hash: string;
  readonly base?: string;
}

export interface TicketField {
  readonly name: string;
  readonly value: string;
  readonly appends?: boolean;
}

export interface CheckinArtifact {
  readonly kind: "checkin";
  readonly date: number;
  readonly baseline?: string;
  readonly comment?: string;
  readonly files: readonly ManifestFile[];
  readonly mimetype?: string;
  readonly parents: readonly string[];
  readonly cherrypicks: readonly Cherrypick[];
  /** The R card: an MD5 over every file. */
  readonly checksum?: string;
  readonly tags: readonly TagCard[];
  readonly user?: string;
}

export interface ClusterArtifact {
  readonly kind: "cluster";
  readonly members: readonly string[];
}

export interface ControlArtifact {
  readonly kind: "control";
  readonly date: number;
  readonly tags: readonly TagCard[];
  readonly user: string;
}

export interface WikiArtifact {
  readonly kind: "wiki";
  readonly date: number;
  readonly comment?: string;
  readonly name: string;
  readonly mimetype?: string;
  readonly parents: readonly string[];
  readonly user: string;
  readonly text: string;
}

export interface TicketArtifact {
  readonly kind: "ticket";
  readonly date: number;
  readonly fields: readonly TicketField[];
  readonly id: string;
  readonly user: string;
}

export interface AttachmentArtifact {
  readonly kind: "attachment";
  readonly date: number;
  readonly filename: string;
  /** A page name, a ticket id or a technote id. */
  readonly target: string;
  /** The file's hash; absent when the attachment is deleted. */
  readonly source?: string;
  readonly comment?: string;
  readonly mimetype?: string;
  readonly user?: string;
}

export interface TechnoteArtifact {
  readonly kind: "technote";
  readonly date: number;
  readonly comment?: string;
  /** Where the note stands in the timeline. */
  readonly eventDate: number;
  readonly id: string;
  readonly mimetype?: string;
  readonly parents: readonly string[];
  readonly tags: readonly TagCard[];
  readonly user?: string;
  readonly text: string;
}

export interface ForumArtifact {
  readonly kind: "forum";
  readonly date: number;
  readonly root?: string;
  readonly title?: string;
  readonly replyTo?: string;
  readonly mimetype?: string;
  /** The post that this one edits, if any. */
  readonly parents: readonly string[];
  readonly user: string;
  readonly text: string;
}

export type Artifact =
  | CheckinArtifact
  | ClusterArtifact
  | ControlArtifact
  | WikiArtifact
  | TicketArtifact
  | AttachmentArtifact
  | TechnoteArtifact
  | ForumArtifact;

export type ArtifactOf<Kind extends Artifact["kind"]> = Extract<Artifact, { kind: Kind }>;
