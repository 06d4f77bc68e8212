import type { WikiArtifact } from "../../format/artifact.ts";
import { toJulian } from "../../format/time.ts";
import { BacklinkSource, replaceBacklinks } from "./backlinks.ts";
import type { Rows } from "./rows.ts";
import { applySelfTag, tagId } from "./tags.ts";
import { latestVersion, linkVersion, textLength } from "./versions.ts";

export function indexWiki(rows: Rows, rid: number, page: WikiArtifact): void {
  const mtime = toJulian(page.date);
  const length = textLength(rows, rid);
  const parents = linkVersion(rows, rid, page);
  const change = length === 0 ? "-" : parents.length === 0 ? "+" : ":";
  applySelfTag(rows, rid, mtime, `wiki-${page.name}`, String(length));
  rows.putEvent({ type: "w", objid: rid, mtime, user: page.user, comment: change + page.name });
  for (const parent of parents) {
    rows.store.supersede(parent, rid);
  }
  refreshPage(rows, page.name);
}

/** Derives what follows from a page's latest version. */
export function refreshPage(rows: Rows, name: string): void {
  const tag = `wiki-${name}`;
  rows.postpone(tag, () => {
    const { sql, blobs } = rows.repo;
    const latest = latestVersion(rows, tag, "all");
    const page = latest === undefined ? undefined : blobs.structure(latest);
    const versions = page?.kind === "wiki" ? [page] : [];
    replaceBacklinks(rows, BacklinkSource.wiki, tagId(sql, tag), toJulian(versions[0]?.date ?? 0), versions);
    const searchable = latestVersion(rows, tag, "public");
    if (searchable !== undefined) {
      rows.touchSearch("w", searchable, name);
    }
  });
}
