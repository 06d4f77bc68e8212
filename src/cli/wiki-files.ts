// Between wiki pages and files.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { BadInput, errorCode, TooLarge } from "../format/errors.ts";
import { decodeText, isBinary } from "../format/text.ts";
import type { Wiki } from "../repo/wiki-versions.ts";
import { Change, type Editor } from "../wiki/change.ts";
import { pageOfPath, pathsOf } from "../wiki/file-names.ts";
import { followPointers } from "../wiki/lineage.ts";
import { findPage, listPages } from "../wiki/pages.ts";
import { saveWithin } from "../wiki/save.ts";
import { readVersion } from "../wiki/versions.ts";
import { progress } from "./progress.ts";

export interface Imported {
  readonly counts: Record<"created" | "updated" | "unchanged" | "ignored", number>;
  /** For each file that could not become a page, its path and the cause. */
  readonly refusals: string[];
}

/** Pages to a transaction, so that a site that is being served gets its turns at the write lock. */
const BATCH_PAGES = 100;

/** `-` is standard input. */
export function readText(file: string): string {
  const bytes = onFile("read", file, () => readFileSync(file === "-" ? 0 : file));
  if (isBinary(bytes)) {
    throw new BadInput("The file is not text.");
  }
  return decodeText(bytes);
}

/** `-` is standard output. */
export function writeText(file: string, text: string): void {
  if (file === "-") {
    process.stdout.write(text);
    return;
  }
  onFile("write", file, () => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  });
}

/** Returns the number of pages. */
export function exportFolder(wiki: Wiki, folder: string): number {
  const pages = listPages(wiki);
  const step = progress("Exporting", pages.length);
  const paths = pathsOf(pages.map((page) => ({ name: page.name, mimetype: readVersion(wiki.repo, page).mimetype })));
  for (const [index, page] of pages.entries()) {
    writeText(join(folder, paths[index] as string), readVersion(wiki.repo, page).text);
    step();
  }
  return pages.length;
}

/** Each file becomes the newest version of its page. One that is refused does not stop the others. */
export function importFolder(editor: Editor, folder: string, comment: string | undefined): Imported {
  const paths = filesUnder(folder, "");
  const imported: Imported = { counts: { created: 0, updated: 0, unchanged: 0, ignored: 0 }, refusals: [] };
  const sources = new Map<string, string>();
  const step = progress("Importing", paths.length);

  const importFile = (change: Change, path: string): keyof Imported["counts"] => {
    const wanted = pageOfPath(path);
    const text = wanted === undefined ? "" : readText(join(folder, path));
    if (wanted === undefined || text.trim() === "") {
      return "ignored";
    }
    const found = findPage(editor, wanted.name);
    const page = found && followPointers(editor, found);
    const name = page?.name ?? wanted.name.normalize();
    if (sources.has(name)) {
      throw new BadInput(`The page "${name}" has already been made from ${sources.get(name)}.`);
    }
    const { status } = saveWithin(change, { ...wanted, name, text, comment, base: page?.hash });
    sources.set(name, path);
    return status === "unchanged" ? status : page?.isDeleted === false ? "updated" : "created";
  };

  for (let start = 0; start < paths.length; start += BATCH_PAGES) {
    Change.run(editor, (change) => {
      for (const path of paths.slice(start, start + BATCH_PAGES)) {
        try {
          imported.counts[importFile(change, path)]++;
        } catch (error) {
          if (!(error instanceof BadInput || error instanceof TooLarge)) {
            throw error;
          }
          imported.refusals.push(`${path}: ${error.message}`);
        }
        step();
      }
    });
  }
  return imported;
}

/** Relative paths in order, without hidden files. A link to a file is followed; one to a folder could go in a circle. */
function filesUnder(root: string, below: string): string[] {
  const folder = join(root, below);
  return onFile("read the folder", folder, () => readdirSync(folder, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith("."))
    .flatMap((entry) => {
      const path = below + entry.name;
      const isFile = entry.isFile() || statSync(join(root, path), { throwIfNoEntry: false })?.isFile();
      return entry.isDirectory() ? filesUnder(root, `${path}/`) : isFile ? [path] : [];
    })
    .sort();
}

function onFile<T>(doing: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const reason = /^[A-Z]+: ([^,]+)/.exec((cause as Error).message)?.[1] ?? errorCode(cause);
    throw new BadInput(`Cannot ${doing} ${path}: ${reason}.`, { cause });
  }
}
