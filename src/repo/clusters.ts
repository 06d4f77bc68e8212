// A cluster names many artifacts, so that a sync need offer only the cluster.
import { notShunned } from "./hash-policy.ts";
import type { Repository } from "./repository.ts";
import type { Writer } from "./write.ts";

const MIN_MEMBERS = 100;
const MAX_MEMBERS = 800;

export function needsClusters(repo: Repository): boolean {
  return looseArtifacts(repo).length >= MIN_MEMBERS;
}

export function clusterLooseArtifacts(writer: Writer): void {
  const { repo } = writer;
  for (let members = looseArtifacts(repo); members.length >= MIN_MEMBERS; members = looseArtifacts(repo)) {
    writer.addArtifact({ kind: "cluster", members });
  }
}

function looseArtifacts(repo: Repository): string[] {
  return repo.sql.column(
    `SELECT uuid FROM unclustered CROSS JOIN blob USING (rid)
      WHERE size >= 0 AND rid NOT IN private AND ${notShunned(repo, "blob.uuid")} ORDER BY unclustered.rid LIMIT ?`,
    MAX_MEMBERS,
  );
}
