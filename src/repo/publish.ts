import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { BadInput, errorCode } from "../format/errors.ts";
import { isLegalPath } from "../format/file-path.ts";
import { matchesGlobList } from "../format/glob.ts";
import { algorithmOf, digest } from "../format/hash.ts";
import { MAX_INFLATED_BYTES } from "../format/limits.ts";
import type { BlobRef } from "./blobs.ts";
import { CHECKOUT_DATABASES } from "./checkout.ts";
import { commit, type FileChange } from "./commit.ts";
import { type CheckinFile, filesOf } from "./files.ts";
import { findCheckin } from "./names.ts";
import type { Repository } from "./repository.ts";
import { Sight } from "./sight.ts";
import { write } from "./write.ts";

interface PublishOptions {
  readonly user: string;
  readonly comment: string;
  /** By default the main branch. A new one starts from that. */
  readonly branch?: string;
  readonly tags?: readonly string[];
  /** The folder of the check-in that receives the files; by default its root. */
  readonly into?: string;
  /** Whether files that the folder lacks are removed from that place. */
  readonly deletes?: boolean;
  readonly dotfiles?: boolean;
  readonly isDryRun?: boolean;
}

export interface Published {
  /** Absent after a dry run, and when nothing has changed. */
  readonly checkin?: BlobRef;
  readonly changes: readonly { readonly path: string; readonly action: "added" | "edited" | "deleted" | "skipped" }[];
}

interface Source {
  readonly path: string;
  readonly file: string;
  /** False for a link, a socket or a device. */
  readonly isRegular: boolean;
}

const OWNER_MAY_EXECUTE = 0o100;

/** Checks a folder in, on top of the latest public check-in of a branch. */
export function publishFolder(repo: Repository, folder: string, options: PublishOptions): Published {
  const { user, comment, tags, branch = repo.config.mainBranch } = options;
  const into = (options.into ?? "").split("/").filter((part) => part !== "" && part !== ".");
  const prefix = into.map((part) => `${part}/`).join("");
  if (prefix !== "" && !isLegalPath(into.join("/"))) {
    throw new BadInput(`"${options.into}" is not a legal folder in a check-in.`);
  }
  const isIgnored = ignoring(repo, options);
  const root = reading(folder, () => realpathSync(folder));
  const ownFile = realpathSync(repo.path);
  const sources = [...walk(root, prefix, isIgnored)].filter(({ file }) => !isPartOf(ownFile, file));

  return write(repo, { login: user }, (writer) => {
    const latestOn = (name: string): string | undefined => findCheckin(repo, Sight.public(repo), `tag:${name}`)?.hash;
    const latest = latestOn(branch);
    const parent = latest ?? latestOn(repo.config.mainBranch);
    const before: ReadonlyMap<string, CheckinFile> = parent === undefined ? new Map() : filesOf(repo, parent);
    const present = new Set(sources.map(({ path }) => path));
    const isGone = (path: string): boolean =>
      path.startsWith(prefix) && !present.has(path) && !lineage(path, into.length).some(isIgnored);
    const removed = options.deletes ? [...before.keys()].filter(isGone) : [];
    const changed = sources.filter((source) => source.isRegular && !isSame(read(source), before.get(source.path)));
    const changes: Published["changes"] = [
      ...changed.map(({ path }) => ({ path, action: before.has(path) ? "edited" : "added" }) as const),
      ...removed.map((path) => ({ path, action: "deleted" }) as const),
      ...sources.filter(({ isRegular }) => !isRegular).map(({ path }) => ({ path, action: "skipped" }) as const),
    ];
    if (options.isDryRun || (changed.length + removed.length === 0 && latest !== undefined && !tags?.length)) {
      return { changes };
    }
    return {
      changes,
      checkin: commit(writer, { parent, branch, user, comment, tags, removed, changed: each(changed) }),
    };
  });
}

function ignoring({ config }: Repository, { dotfiles }: PublishOptions): (path: string) => boolean {
  const globs = config.text("ignore-glob") ?? "";
  const takesDotfiles = dotfiles || config.flag("dotfiles");
  return (path) => {
    const name = path.slice(path.lastIndexOf("/") + 1);
    return (
      CHECKOUT_DATABASES.includes(name) || (name.startsWith(".") && !takesDotfiles) || matchesGlobList(globs, path)
    );
  };
}

/** A path and the folders that lead to it, but for the first few. */
function lineage(path: string, skipped: number): string[] {
  const parts = path.split("/");
  return parts.map((_, index) => parts.slice(0, index + 1).join("/")).slice(skipped);
}

/** The repository, its journal and its caches hold passwords and private content. */
function isPartOf(repository: string, file: string): boolean {
  return file.startsWith(repository) && /^(\.shale-cache.*|-journal|-wal|-shm)?$/.test(file.slice(repository.length));
}

function* walk(folder: string, prefix: string, isIgnored: (path: string) => boolean): Generator<Source> {
  for (const entry of reading(folder, () => readdirSync(folder, { withFileTypes: true }))) {
    const [path, file] = [prefix + entry.name, join(folder, entry.name)];
    if (!isIgnored(path)) {
      yield* entry.isDirectory() ? walk(file, `${path}/`, isIgnored) : [{ path, file, isRegular: entry.isFile() }];
    }
  }
}

function* each(sources: readonly Source[]): Generator<FileChange> {
  for (const source of sources) {
    yield read(source);
  }
}

function read({ path, file }: Source): FileChange & { content: Buffer } {
  const { mode, size } = reading(file, () => statSync(file));
  if (size > MAX_INFLATED_BYTES) {
    throw new BadInput(`${file} has ${size} bytes; the limit is ${MAX_INFLATED_BYTES}.`);
  }
  return { path, content: reading(file, () => readFileSync(file)), permissions: mode & OWNER_MAY_EXECUTE ? "x" : "" };
}

function isSame({ content, permissions }: ReturnType<typeof read>, known: CheckinFile | undefined): boolean {
  const stored = known?.permissions?.replace("w", "") ?? "";
  return known !== undefined && stored === permissions && digest(algorithmOf(known.hash), content) === known.hash;
}

function reading<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw new BadInput(`Cannot read ${path}.`, { detail: errorCode(cause), cause });
  }
}
