import { isHeld } from "./moderation.ts";
import type { Repository } from "./repository.ts";

/** The event type of a held artifact, which tells who moderates it; undefined if it is not held. */
export function heldType(repo: Repository, rid: number): string | undefined {
  // Only an earlier version of a technote has no event.
  return isHeld(repo, rid) ? (repo.sql.value<string>("SELECT type FROM event WHERE objid = ?", rid) ?? "e") : undefined;
}
