import type { TechnoteArtifact } from "../../format/artifact.ts";
import { toJulian } from "../../format/time.ts";
import { describeAttachments } from "./attachment.ts";
import type { Rows } from "./rows.ts";
import { applySelfTag, applyTag, showTag, tagId } from "./tags.ts";
import { latestVersion, linkVersion, textLength } from "./versions.ts";

export function indexTechnote(rows: Rows, rid: number, note: TechnoteArtifact): void {
  const mtime = toJulian(note.date);
  for (const tag of note.tags) {
    applyTag(rows, rid, mtime, tag);
  }
  applySelfTag(rows, rid, mtime, `event-${note.id}`, String(textLength(rows, rid)));
  for (const parent of linkVersion(rows, rid, note)) {
    rows.store.supersede(parent, rid);
  }
  refreshTechnote(rows, note.id);
}

/** Only a technote's latest version is in the timeline. */
export function refreshTechnote(rows: Rows, id: string): void {
  const tag = `event-${id}`;
  rows.postpone(tag, () => {
    const { sql, blobs } = rows.repo;
    const tagid = tagId(sql, tag);
    sql.run("DELETE FROM event WHERE type = 'e' AND objid IN (SELECT rid FROM tagxref WHERE tagid = ?)", tagid);
    const latest = latestVersion(rows, tag, "all");
    const note = latest === undefined ? undefined : blobs.structure(latest);
    if (latest !== undefined && note?.kind === "technote") {
      const { user, comment } = note;
      rows.putEvent({ type: "e", objid: latest, mtime: toJulian(note.eventDate), tagid, user, comment });
      showTag(rows, latest, "bgcolor");
    }
    const searchable = latestVersion(rows, tag, "public");
    if (searchable !== undefined) {
      rows.touchSearch("e", searchable, id);
    }
    describeAttachments(rows, id);
  });
}
