import type { ManifestFile } from "../format/artifact.ts";
import { compareBytes } from "../format/text.ts";
import type { Repository } from "./repository.ts";

export interface CheckinFile extends ManifestFile {
  readonly hash: string;
}

/** Every file of a check-in by path, in order, with a delta manifest laid over its baseline. */
export function filesOf({ blobs }: Repository, checkin: string): ReadonlyMap<string, CheckinFile> {
  const manifest = blobs.artifact(checkin, "checkin");
  if (manifest.baseline === undefined) {
    return byPath(manifest.files);
  }
  const inherited = blobs.artifact(manifest.baseline, "checkin").files.map((file) => ({ ...file, oldPath: undefined }));
  const latest = new Map([...inherited, ...manifest.files].map((file) => [file.path, file]));
  return byPath([...latest.values()].sort((a, b) => compareBytes(a.path, b.path)));
}

function byPath(files: readonly ManifestFile[]): Map<string, CheckinFile> {
  return new Map(files.filter((file): file is CheckinFile => file.hash !== undefined).map((file) => [file.path, file]));
}
