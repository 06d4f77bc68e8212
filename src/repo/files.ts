import type { CheckinArtifact, ManifestFile } from "../format/artifact.ts";
import { compareBytes } from "../format/text.ts";
import type { Repository } from "./repository.ts";

export interface CheckinFile extends ManifestFile {
  readonly hash: string;
}

/** A list lasts as long as its manifest is cached. */
const lists = new WeakMap<CheckinArtifact, ReadonlyMap<string, CheckinFile>>();

/** Every file of a check-in (a full hash or a rid) by path, in order, with a delta manifest laid over its baseline. */
export function filesOf({ blobs }: Repository, checkin: string | number): ReadonlyMap<string, CheckinFile> {
  const manifest = blobs.artifact(checkin, "checkin");
  if (manifest.baseline !== undefined) {
    return byPath(overlay(blobs.artifact(manifest.baseline, "checkin").files, manifest.files));
  }
  const files = lists.get(manifest) ?? byPath(manifest.files);
  lists.set(manifest, files);
  return files;
}

function overlay(baseline: readonly ManifestFile[], changes: readonly ManifestFile[]): ManifestFile[] {
  const inherited = baseline.map((file) => (file.oldPath === undefined ? file : { ...file, oldPath: undefined }));
  const latest = new Map([...inherited, ...changes].map((file) => [file.path, file]));
  return [...latest.values()].sort((a, b) => compareBytes(a.path, b.path));
}

function byPath(files: readonly ManifestFile[]): Map<string, CheckinFile> {
  const present = new Map<string, CheckinFile>();
  for (const file of files) {
    if (file.hash !== undefined) {
      present.set(file.path, file as CheckinFile);
    }
  }
  return present;
}
