// One file's history, across renames.
import { parentsOf } from "./ancestry.ts";
import { eventsOf, type TimelineEvent } from "./events.ts";
import { type CheckinChange, changesIn, changesTo } from "./file-history.ts";
import { filesOf } from "./files.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";

export interface FileVersion extends CheckinChange {
  readonly event: TimelineEvent;
}

/** Newest first, one for each check-in. `within` limits it to some check-ins. */
export function fileLineage(repo: Repository, sight: Sight, path: string, within?: ReadonlySet<number>): FileVersion[] {
  const versions = new Map<number, FileVersion>();
  /** Each name of the file, and when it last had that name. */
  const names = new Map([[path, Number.POSITIVE_INFINITY]]);
  for (const [name, until] of names) {
    const changes = changesTo(repo, sight, name).filter(({ checkin }) => within?.has(checkin) ?? true);
    const byCheckin = new Map(changes.map((change) => [change.checkin, change]));
    for (const event of eventsOf(repo, sight, [...byCheckin.keys()])) {
      const change = byCheckin.get(event.rid) as CheckinChange;
      if (event.date > until || versions.has(event.rid)) {
        continue;
      }
      const renamed = change.after
        ? undefined
        : changesIn(repo, sight, [event.rid]).find(({ oldPath }) => oldPath === name);
      versions.set(event.rid, { ...(renamed ?? change), event });
      if (change.oldPath !== undefined && !names.has(change.oldPath)) {
        names.set(change.oldPath, event.date);
      }
    }
  }
  return [...versions.values()].sort((a, b) => b.event.date - a.event.date || b.checkin - a.checkin);
}

/** The hashes of the contents that a version was made from: the file in each parent of its check-in. */
export function sourcesOf(repo: Repository, sight: Sight, version: FileVersion): string[] {
  const parents = parentsOf(repo, sight, [version.checkin]).get(version.checkin) ?? [];
  const merged = eventsOf(repo, sight, parents.slice(1)).map(({ rid }) => filesOf(repo, rid).get(version.path)?.hash);
  return [version.before, ...merged].filter((hash) => hash !== undefined);
}
