// Who may read a blob by its hash. Reading files does not open the wiki, tickets or forum through the back door.
import type { Capability } from "../../auth/capabilities.ts";
import type { Artifact } from "../../format/artifact.ts";
import { NotFound } from "../../format/errors.ts";
import type { BlobRef } from "../../repo/blobs.ts";
import { eventsOf } from "../../repo/events.ts";
import { attachmentsGiving, changesGiving, isCheckedIn } from "../../repo/file-history.ts";
import { requireArtifact } from "../../repo/names.ts";
import { KINDS } from "../timeline/kinds.ts";
import type { Visit } from "../visit.ts";

export function requireBlob(visit: Visit, name: string): BlobRef {
  const { repo, sight, visitor } = visit;
  const blob = requireArtifact(repo, sight, name);
  if (changesGiving(repo, sight, blob.rid).length > 0) {
    return blob;
  }
  const artifact = repo.blobs.structure(blob.rid);
  const carriers = artifact === undefined ? attachmentsGiving(repo, sight, blob.hash) : [blob.rid];
  const rights = eventsOf(repo, sight, carriers).map(({ type }) => KINDS[type].needs);
  if (rights.length > 0) {
    visitor.require(...rights);
  } else if (artifact?.kind === "control" || isCheckedIn(repo, blob.rid)) {
    throw new NotFound(`There is no artifact named "${name}".`);
  }
  for (const right of furtherRights(artifact)) {
    visitor.require(right);
  }
  return blob;
}

function furtherRights(artifact: Artifact | undefined): Capability[] {
  if (artifact?.kind === "ticket" && artifact.fields.some(({ name }) => name.startsWith("private_"))) {
    return ["readContacts"];
  }
  // Only the newest version of a technote has an event.
  return artifact?.kind === "technote" ? ["readWiki"] : [];
}
