import { Readable } from "node:stream";
import { ZipFile } from "yazl";
import type { Response } from "../../web/response.ts";
import type { Visit } from "../visit.ts";
import { type Archive, archiveReply, readArchive } from "./archive.ts";

const MODES = { file: 0o100644, executable: 0o100755, link: 0o120755 } as const;

/** /zip/[VERSION/]NAME.zip?r=&in=&ex= */
export function sendZip(visit: Visit): Response {
  const archive = readArchive(visit, /\.zip$/i);
  return archiveReply(zipped(archive), "application/zip", `${archive.name}.zip`);
}

async function* zipped({ name, date: mtime, entries }: Archive): AsyncIterable<Uint8Array> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  zip.on("error", (error: Error) => output.destroy(error));
  zip.addEmptyDirectory(name, { mtime, mode: 0o40755 });
  for (const { path, kind, read } of entries) {
    zip.addReadStreamLazy(path, { mtime, mode: MODES[kind] }, (supply) => {
      const content = new Readable({
        read() {
          this.push(read());
          this.push(null);
        },
      });
      supply(
        null,
        content.on("error", (error) => output.destroy(error)),
      );
    });
  }
  zip.end();
  yield* output;
}
