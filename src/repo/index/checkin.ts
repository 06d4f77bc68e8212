import type { CheckinArtifact, TagCard } from "../../format/artifact.ts";
import { isHash } from "../../format/hash.ts";
import { DAY_MS, toJulian } from "../../format/time.ts";
import { tagValue } from "../tag-value.ts";
import { isIndexedCheckin, refreshFileChanges } from "./file-changes.ts";
import { refreshLeaves } from "./leaves.ts";
import type { Rows } from "./rows.ts";
import { applyTag, inheritTags, linkComment, showTag } from "./tags.ts";

/** In the timeline, a parent dated up to this long after its child is shown a step before it, for so many generations. */
const SKEW = { window: 2000 / DAY_MS, step: 25 / DAY_MS, generations: 30 };

const TAGS_SHOWN_IN_EVENTS = ["bgcolor", "comment", "user", "date"];

export function indexCheckin(rows: Rows, rid: number, checkin: CheckinArtifact): void {
  const { sql, blobs, config } = rows.repo;
  if (checkin.baseline !== undefined) {
    const baseline = rows.store.reserve(checkin.baseline);
    if (!isIndexedCheckin(rows, baseline) || blobs.artifact(baseline, "checkin").baseline !== undefined) {
      rows.put("orphan", { rid, baseline });
      return;
    }
    if (!config.flag("seen-delta-manifest")) {
      config.set("seen-delta-manifest", "1");
    }
  }
  const mtime = toJulian(checkin.date);
  rows.putEvent({ type: "ci", objid: rid, mtime, omtime: mtime, user: checkin.user, comment: checkin.comment });
  linkComment(rows, rid);
  for (const name of sql.column<string>("SELECT tagname FROM tagxref JOIN tag USING (tagid) WHERE rid = ?", rid)) {
    if (TAGS_SHOWN_IN_EVENTS.includes(name)) {
      showTag(rows, rid, name);
    }
  }
  for (const { hash, isBackout } of checkin.cherrypicks) {
    rows.put("cherrypick", { parentid: rows.store.reserve(hash), childid: rid, isExclude: Number(isBackout) });
  }
  applyTags(rows, rid, mtime, checkin.tags);
  linkParents(rows, rid, checkin);
  if (!rows.store.isPrivate(rid)) {
    rows.touchSearch("c", rid);
  }
  resumeDescendants(rows, rid, checkin);
}

/** Applies the tag cards of a check-in or control artifact. A `parent` tag changes the ancestry of its target. */
export function applyTags(rows: Rows, source: number, mtime: number, tags: readonly TagCard[]): void {
  for (const tag of tags) {
    const target = applyTag(rows, source, mtime, tag);
    if (tag.name === "parent" && isIndexedCheckin(rows, target)) {
      refreshLeaves(rows, target);
      linkParents(rows, target, rows.repo.blobs.artifact(target, "checkin"));
    }
  }
}

function linkParents(rows: Rows, rid: number, checkin: CheckinArtifact): void {
  const { repo, store } = rows;
  const named = tagValue(repo.sql, rid, "parent")?.split(" ");
  const parents = [...new Set(named?.every(isHash) ? named : checkin.parents)].map((hash) => store.reserve(hash));
  const baseid = checkin.baseline && store.reserve(checkin.baseline);
  repo.sql.run("DELETE FROM plink WHERE cid = ?", rid);
  for (const pid of parents) {
    rows.put("plink", { pid, cid: rid, isprim: Number(pid === parents[0]), mtime: toJulian(checkin.date), baseid });
  }
  inheritTags(rows, rid);
  refreshLeaves(rows, rid);
  refreshFileChanges(rows, rid);
  showAfterParents(rows, rid);
}

/** Does for the check-ins that came before this one what had to wait for it. */
function resumeDescendants(rows: Rows, rid: number, checkin: CheckinArtifact): void {
  const { sql, blobs } = rows.repo;
  const picks = rows.has("cherrypick") ? "UNION SELECT childid FROM cherrypick WHERE parentid = self" : "";
  const children = sql.column<number>(
    `WITH given(self) AS (SELECT ?) SELECT objid FROM given, event
      WHERE type = 'ci' AND objid IN (SELECT cid FROM plink WHERE pid = self ${picks})`,
    rid,
  );
  for (const child of children) {
    refreshFileChanges(rows, child);
    showAfterParents(rows, child);
  }
  if (checkin.baseline === undefined && rows.has("orphan")) {
    for (const orphan of sql.column<number>("DELETE FROM orphan WHERE baseline = ? RETURNING rid", rid)) {
      indexCheckin(rows, orphan, blobs.artifact(orphan, "checkin"));
    }
  }
}

function showAfterParents(rows: Rows, rid: number): void {
  const { sql } = rows.repo;
  let moved = [rid];
  for (let generation = 0; generation < SKEW.generations && moved.length > 0; generation++) {
    moved = moved.flatMap((child) =>
      sql.column<number>(
        `UPDATE event SET mtime = child.mtime - ? FROM (SELECT mtime, objid FROM event WHERE objid = ?) AS child
          WHERE event.objid IN (SELECT pid FROM plink WHERE cid = ?) AND type = 'ci'
            AND event.mtime >= child.mtime AND event.mtime < child.mtime + ?
            AND NOT EXISTS (SELECT 1 FROM tagxref JOIN tag USING (tagid)
                             WHERE rid IN (event.objid, child.objid) AND tagname = 'date')
         RETURNING event.objid`,
        SKEW.step,
        child,
        child,
        SKEW.window,
      ),
    );
  }
}
