// What goes into an archive of a check-in, whatever its format.
import { BadInput } from "../../format/errors.ts";
import { isLegalPath } from "../../format/file-path.ts";
import { SYMBOLIC, tagsOn } from "../../repo/branches.ts";
import { filesOf } from "../../repo/files.ts";
import { disposition, type Response, respond, withHeaders } from "../../web/response.ts";
import { readGlobMatcher } from "../patterns.ts";
import type { Visit } from "../visit.ts";
import { archiveName, requireSize, requireVersion, type Version } from "./version.ts";

const MAX_NAME_BYTES = 255;

export interface Entry {
  /** With the top folder. */
  readonly path: string;
  readonly kind: "file" | "executable" | "link";
  /** Called when the entry's turn comes, so that only one file is held at a time. */
  read(): Buffer;
}

export interface Archive {
  /** The top folder, and the file's name without its suffix. */
  readonly name: string;
  readonly date: Date;
  readonly entries: readonly Entry[];
}

/** Reads `[VERSION/]NAME.SUFFIX`, `r`, `in` and `ex`. Whatever can be wrong is found here, before any byte is sent. */
export function readArchive(visit: Visit, suffix: RegExp): Archive {
  const { repo, params } = visit;
  const given = params.get("name") ?? "";
  const slash = given.lastIndexOf("/");
  const version = requireVersion(
    visit,
    params.optional("r", "uuid") ?? (given.slice(0, Math.max(slash, 0)) || repo.config.mainBranch),
  );
  const name = given.slice(slash + 1).replace(suffix, "") || archiveName(visit, version.hash);
  if (!isLegalPath(name) || /^[a-z]:/i.test(name)) {
    throw new BadInput(`The parameter "name" must be a plain file name, not "${name}".`);
  }
  if (Buffer.byteLength(name) > MAX_NAME_BYTES) {
    throw new BadInput(`The parameter "name" can have at most ${MAX_NAME_BYTES} bytes, as it names a folder.`);
  }
  const isIncluded = readGlobMatcher(params, "in") ?? Boolean;
  const isExcluded = readGlobMatcher(params, "ex");
  const isWanted = ({ path }: { path: string }): boolean => isIncluded(path) && !isExcluded?.(path);
  const files = [...filesOf(repo, version.rid).values()].filter(isWanted).map(({ path, hash, permissions }): Entry => {
    requireSize(visit, hash);
    return {
      path,
      kind: permissions === "x" ? "executable" : permissions === "l" ? "link" : "file",
      read: () => repo.blobs.read(hash),
    };
  });
  const entries = [...manifestFiles(visit, version).filter(isWanted), ...files];
  return {
    name,
    date: new Date(version.date),
    entries: entries.map((entry) => ({ ...entry, path: `${name}/${entry.path}` })),
  };
}

export function archiveReply(body: AsyncIterable<Uint8Array>, type: string, filename: string): Response {
  return withHeaders(respond(body, type), { "content-disposition": disposition("attachment", filename) });
}

/** The `manifest` setting is on, off, or letters: `r` for the manifest, `u` for its hash and `t` for its tags. */
function manifestFiles({ repo, sight }: Visit, { rid, hash }: Version): Entry[] {
  const letters = repo.config.flag("manifest")
    ? "ru"
    : repo.config.flag("manifest", true)
      ? (repo.config.text("manifest") ?? "")
      : "";
  const tagList = (): Buffer => {
    const tags = tagsOn(repo, sight, rid);
    const branch = tags.find(({ name }) => name === "branch")?.value ?? repo.config.mainBranch;
    const names = tags
      .filter(({ name }) => name.startsWith(SYMBOLIC))
      .map(({ name }) => `tag ${name.slice(SYMBOLIC.length)}\n`);
    return Buffer.from(`branch ${branch}\n${names.join("")}`);
  };
  const made = [
    ["r", "manifest", () => repo.blobs.read(rid)],
    ["u", "manifest.uuid", () => Buffer.from(`${hash}\n`)],
    ["t", "manifest.tags", tagList],
  ] as const;
  return made.filter(([letter]) => letters.includes(letter)).map(([, path, read]) => ({ path, kind: "file", read }));
}
