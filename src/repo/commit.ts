import type { Cherrypick, ManifestFile, TagCard } from "../format/artifact.ts";
import { BadInput } from "../format/errors.ts";
import { isLegalPath } from "../format/file-path.ts";
import type { BlobRef } from "./blobs.ts";
import { filesOf } from "./files.ts";
import { tagValue } from "./tag-value.ts";
import type { Visibility, Writer } from "./write.ts";

export interface FileChange {
  readonly path: string;
  /** Without it, the file keeps the content that it has in the parent. */
  readonly content?: Buffer;
  /** `x`, `l`, or empty for a plain file. Without it, the file keeps what it has. */
  readonly permissions?: string;
  /** The file's name in the parent, for a rename. */
  readonly oldPath?: string;
}

interface NewCheckin {
  /** A full hash. Without one, the check-in is a root. */
  readonly parent?: string;
  readonly comment: string;
  readonly user: string;
  /** Read one at a time, so a generator need not hold all the content. */
  readonly changed?: Iterable<FileChange>;
  readonly removed?: readonly string[];
  /** Starts this branch, unless the parent is on it. */
  readonly branch?: string;
  /** Symbolic tags, such as `v1.0`. */
  readonly tags?: readonly string[];
  /** Full hashes of further parents. */
  readonly merged?: readonly string[];
  readonly cherrypicks?: readonly Cherrypick[];
  /** By default now, or just after the parents if a clock has put them in the future. */
  readonly date?: number;
  /** The child of a private check-in is private in any case. */
  readonly isPrivate?: boolean;
}

/** Makes a check-in from its parent's files and some changes to them. */
export function commit(writer: Writer, checkin: NewCheckin): BlobRef {
  const { blobs } = writer.repo;
  const { parent, user, merged = [], cherrypicks = [] } = checkin;
  const parents = parent === undefined ? [] : [parent, ...merged];
  const parentRid = parent === undefined ? undefined : blobs.find(parent)?.rid;
  const isPrivate = checkin.isPrivate || (parentRid !== undefined && writer.store.isPrivate(parentRid));
  const visibility = isPrivate ? "private" : "public";
  const date = checkin.date ?? Math.max(Date.now(), ...parents.map((hash) => blobs.artifact(hash, "checkin").date + 1));
  const files = nextFiles(writer, checkin, visibility);
  const labels = (checkin.tags ?? []).map((name): TagCard => ({ action: "+", name: `sym-${name}`, target: "*" }));
  const tags = [...branchTags(writer, parentRid, checkin.branch), ...labels];
  const comment = checkin.comment.trim() || "(no comment)";
  return writer.addArtifact({ kind: "checkin", date, comment, files, parents, cherrypicks, tags, user }, visibility);
}

function nextFiles(writer: Writer, checkin: NewCheckin, visibility: Visibility): ManifestFile[] {
  const before: ReadonlyMap<string, ManifestFile> =
    checkin.parent === undefined ? new Map() : filesOf(writer.repo, checkin.parent);
  const files = new Map<string, ManifestFile>([...before].map(([path, file]) => [path, entry(path, file)]));
  for (const path of checkin.removed ?? []) {
    files.delete(path);
  }
  const written = new Set<string>();
  for (const { path, content, permissions, oldPath } of checkin.changed ?? []) {
    const former = before.get(oldPath ?? path);
    const hash = content === undefined ? former?.hash : addContent(writer, path, content, visibility);
    if (!isLegalPath(path) || hash === undefined) {
      throw new BadInput(`"${path}" ${hash === undefined ? "has no content" : "is not a legal name for a file"}.`);
    }
    if (oldPath !== undefined && !written.has(oldPath)) {
      files.delete(oldPath);
    }
    written.add(path);
    files.set(path, { ...entry(path, { hash, permissions: permissions ?? former?.permissions }), oldPath });
  }
  refuseFilesAsFolders(files);
  return [...files.values()];
}

function entry(path: string, { hash, permissions }: Omit<ManifestFile, "path">): ManifestFile {
  return { path, hash, permissions: permissions === "w" ? undefined : permissions };
}

function addContent(writer: Writer, path: string, content: Buffer, visibility: Visibility): string {
  try {
    return writer.addFile(content, visibility).hash;
  } catch (cause) {
    throw cause instanceof BadInput ? new BadInput(`${path}: ${cause.message}`, { cause }) : cause;
  }
}

/** No checkout could hold both `a` and `a/b`. */
function refuseFilesAsFolders(files: ReadonlyMap<string, ManifestFile>): void {
  for (const path of files.keys()) {
    for (let slash = path.indexOf("/"); slash >= 0; slash = path.indexOf("/", slash + 1)) {
      if (files.has(path.slice(0, slash))) {
        throw new BadInput(`"${path.slice(0, slash)}" cannot be both a file and the folder of "${path}".`);
      }
    }
  }
}

function branchTags({ repo }: Writer, parent: number | undefined, wanted: string | undefined): TagCard[] {
  const current = parent === undefined ? undefined : tagValue(repo.sql, parent, "branch");
  const branch = wanted ?? (parent === undefined ? repo.config.mainBranch : current);
  if (branch === undefined || branch === current) {
    return [];
  }
  const inherited = repo.sql.column<string>(
    "SELECT tagname FROM tagxref JOIN tag USING (tagid) WHERE rid = ? AND tagtype = 2 AND tagname GLOB 'sym-*' AND tagname <> ?",
    parent,
    `sym-${branch}`,
  );
  return [
    { action: "*", name: "branch", target: "*", value: branch },
    { action: "*", name: `sym-${branch}`, target: "*" },
    ...inherited.map((name): TagCard => ({ action: "-", name, target: "*" })),
  ];
}
