import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { type Pack, pack } from "tar-stream";
import type { Response } from "../../web/response.ts";
import type { Visit } from "../visit.ts";
import { type Archive, archiveReply, type Entry, readArchive } from "./archive.ts";

/** /tarball/[VERSION/]NAME.tar.gz?r=&in=&ex= */
export function sendTarball(visit: Visit): Response {
  const archive = readArchive(visit, /\.(tar\.gz|tgz)$/i);
  return archiveReply(tarred(archive), "application/gzip", `${archive.name}.tar.gz`);
}

async function* tarred(archive: Archive): AsyncIterable<Uint8Array> {
  const tar = pack();
  fill(tar, archive).catch((error: Error) => tar.destroy(error));
  // A failure on the way destroys the last stream, and so reaches whoever reads it.
  yield* pipeline(Readable.from(tar, { objectMode: false }), createGzip(), () => {});
}

async function fill(tar: Pack, { name, date, entries }: Archive): Promise<void> {
  tar.entry({ name, type: "directory", mode: 0o755, mtime: date });
  for (const entry of entries) {
    await add(tar, entry, date);
  }
  tar.finalize();
}

/** Settles when the reader has taken the entry. */
function add(tar: Pack, { path: name, kind, read }: Entry, mtime: Date): Promise<void> {
  return new Promise((resolve, reject) => {
    const done = (error?: Error | null): void => (error ? reject(error) : resolve());
    const sink =
      kind === "link"
        ? tar.entry({ name, mtime, type: "symlink", mode: 0o755, linkname: read().toString() }, done)
        : tar.entry({ name, mtime, mode: kind === "executable" ? 0o755 : 0o644 }, read(), done);
    sink.on("error", reject);
  });
}
