// The executable holds other people's code, whose licences ask that their notices go with it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^\/.*\/node_modules\/(?:@[^/]+\/)?[^/]+/;

interface Package {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
}

/** The licence of each package that one of the files belongs to. */
export function licenceNotices(files: Iterable<string>): string {
  const folders = new Set([...files].flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []));
  const node = `Node.js ${process.versions.node}: https://github.com/nodejs/node/blob/${process.version}/LICENSE\n`;
  return ["dist/shale contains the following software.\n", node, ...[...folders].map(noticeOf).sort()].join(
    "\n---\n\n",
  );
}

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Package;
  const file = readdirSync(folder).find((entry) => /^(licen[sc]e|copying)/i.test(entry));
  const text = file === undefined ? "" : `\n${readFileSync(join(folder, file), "utf8").trim()}\n`;
  return `${name} ${version}: ${license ?? "see below"}\n${text}`;
}
