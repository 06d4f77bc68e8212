import type { ClusterArtifact } from "../../format/artifact.ts";
import { toJulian } from "../../format/time.ts";
import type { Rows } from "./rows.ts";
import { applySelfTag } from "./tags.ts";

export function indexCluster(rows: Rows, rid: number, { members }: ClusterArtifact): void {
  applySelfTag(rows, rid, toJulian(Date.now()), "cluster");
  for (const member of members) {
    rows.repo.sql.run("DELETE FROM unclustered WHERE rid = ?", rows.store.reserve(member));
  }
}
