// What the versions of wiki pages, technotes and forum posts have in common.
import type { ForumArtifact, TechnoteArtifact, WikiArtifact } from "../../format/artifact.ts";
import { readCards } from "../../format/cards.ts";
import { toJulian } from "../../format/time.ts";
import type { Rows } from "./rows.ts";

/** Returns the parents' rids. */
export function linkVersion(
  rows: Rows,
  rid: number,
  version: WikiArtifact | TechnoteArtifact | ForumArtifact,
): number[] {
  const parents = [...new Set(version.parents)].map((hash) => rows.store.reserve(hash));
  for (const pid of parents) {
    rows.put("plink", { pid, cid: rid, isprim: Number(pid === parents[0]), mtime: toJulian(version.date) });
  }
  return parents;
}

/** Fossil's measure of a text: its stored bytes from the first that is not white space, up to any NUL. */
export function textLength(rows: Rows, rid: number): number {
  const text = readCards(rows.repo.blobs.read(rid))?.find((card) => card.payload)?.payload ?? Buffer.alloc(0);
  const start = text.findIndex((byte) => byte !== 0x20 && (byte < 0x09 || byte > 0x0d));
  const end = text.indexOf(0);
  return start < 0 ? 0 : (end < 0 ? text.length : end) - start;
}

/** The latest artifact that carries a tag such as `wiki-NAME`. */
export function latestVersion(rows: Rows, tag: string, among: "all" | "public"): number | undefined {
  return rows.repo.sql.value(
    `SELECT rid FROM tagxref WHERE tagid = (SELECT tagid FROM tag WHERE tagname = ?) AND srcid = rid
        ${among === "public" ? "AND rid NOT IN private" : ""} ORDER BY mtime DESC, rid DESC LIMIT 1`,
    tag,
  );
}
