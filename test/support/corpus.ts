import { chmodSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./scratch.ts";

/** A file of the corpus, which is not part of the project. */
export function corpusFile(name) {
  return join(process.env.SHALE_CORPUS ?? join(import.meta.dirname, "../../../shared/data"), name);
}

/** A writable copy of a repository of the corpus. */
export function copyFromCorpus(name, folder = scratchFolder()) {
  const path = join(folder, name);
  copyFileSync(corpusFile(name), path);
  chmodSync(path, 0o644);
  return path;
}
