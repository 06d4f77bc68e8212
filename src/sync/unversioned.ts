import { digest } from "../format/hash.ts";
import { formatTime } from "../format/time.ts";
import { findUnversioned, listUnversioned, readUnversioned, type UnversionedFile } from "../repo/unversioned.ts";
import { UnversionedFlag } from "./message.ts";
import type { Round } from "./round.ts";

export function sendUnversioned(round: Round): void {
  const { repo, asked, reply, visitor } = round;
  if (!visitor.can("readFiles")) {
    return;
  }
  const theirs = asked.pragmas.get("uv-hash")?.[0];
  if (theirs !== undefined || (asked.clone !== undefined && repo.config.flag("uv-sync"))) {
    const files = listUnversioned(repo);
    if (catalogueHash(files) !== theirs) {
      reply.card("pragma", theirs !== undefined && visitor.can("writeUnversioned") ? "uv-push-ok" : "uv-pull-only");
      for (const file of files) {
        reply.card("uvigot", ...wordsOf(file));
      }
    }
  }
  for (const name of asked.wantedUnversioned) {
    const file = findUnversioned(repo, name);
    if (file !== undefined) {
      sendFile(round, file);
    }
  }
}

function sendFile({ repo, reply, isFull }: Round, file: UnversionedFile): void {
  if (isFull()) {
    reply.card("uvigot", ...wordsOf(file));
  } else if (file.hash === null) {
    reply.card("uvfile", ...wordsOf(file), UnversionedFlag.deleted);
  } else {
    reply.card("uvfile", ...wordsOf(file), 0);
    reply.payload(readUnversioned(repo, file.name));
  }
}

function wordsOf({ name, mtime, hash, size }: UnversionedFile): (string | number)[] {
  return [name, mtime, hash ?? "-", size];
}

function catalogueHash(files: readonly UnversionedFile[]): string {
  const lines = files.map(({ name, mtime, hash }) =>
    hash === null ? "" : `${name} ${formatTime(mtime * 1000)} ${hash}\n`,
  );
  return digest("sha1", lines.join(""));
}
