// The `mlink` table: how the files of a check-in differ from those of each of its parents.
import type { CheckinArtifact, ManifestFile } from "../../format/artifact.ts";
import { filesOf } from "../files.ts";
import type { Rows } from "./rows.ts";

interface Change {
  readonly path: string;
  readonly before?: ManifestFile;
  readonly after?: ManifestFile;
}

interface Tree {
  readonly manifest: CheckinArtifact;
  readonly files: ReadonlyMap<string, ManifestFile>;
}

const ADDED_BY_MERGE = -1;

export function isIndexedCheckin({ repo }: Rows, rid: number): boolean {
  return repo.sql.value("SELECT 1 FROM event WHERE objid = ? AND type = 'ci'", rid) !== undefined;
}

/** Derives a check-in's rows anew, from those of its parents that have arrived. There are none without the primary. */
export function refreshFileChanges(rows: Rows, rid: number): void {
  const { repo, store } = rows;
  const parents = repo.sql.column<number>("SELECT pid FROM plink WHERE cid = ? ORDER BY isprim DESC", rid);
  const [primary, ...merged] = parents;
  repo.sql.run("DELETE FROM mlink WHERE mid = ?", rid);
  if (!isIndexedCheckin(rows, rid) || (primary !== undefined && !isIndexedCheckin(rows, primary))) {
    return;
  }
  const tree = treeOf(rows, rid);
  if (primary === undefined) {
    record(
      rows,
      rid,
      0,
      tree.manifest.files.map((after) => ({ path: after.path, after })),
    );
    return;
  }
  const parent = treeOf(rows, primary);
  const changes = changesBetween(parent, tree);
  record(rows, rid, primary, changes);
  if ((parent.manifest.baseline === undefined) === (tree.manifest.baseline === undefined)) {
    store.supersede(primary, rid);
  }

  const picked = tree.manifest.cherrypicks.filter((pick) => !pick.isBackout).map((pick) => store.reserve(pick.hash));
  const others = new Set([...merged, ...picked].filter((other) => other !== primary && isIndexedCheckin(rows, other)));
  if (rows.columnsOf("mlink").includes("isaux")) {
    const changed = new Set(changes.map(({ path }) => path));
    for (const other of others) {
      const alsoChanged = changesBetween(treeOf(rows, other), tree).filter(({ path }) => changed.has(path));
      record(rows, rid, other, alsoChanged, true);
    }
    markAddedByMerge(rows, rid, parents.length + picked.length);
  }
}

function treeOf({ repo }: Rows, rid: number): Tree {
  return { manifest: repo.blobs.artifact(rid, "checkin"), files: filesOf(repo, rid) };
}

/** Fossil looks only at the cards that a manifest has, so for delta manifests this is not quite the true difference. */
function changesBetween(parent: Tree, child: Tree): Change[] {
  const changes: Change[] = [];
  for (const after of child.manifest.files) {
    const before = parent.files.get(after.oldPath ?? after.path);
    if (after.oldPath !== undefined || before?.hash !== after.hash || (before && modeOf(before) !== modeOf(after))) {
      changes.push({ path: after.path, before, after });
    }
  }
  if (child.manifest.baseline === undefined) {
    const removed = [...parent.files.values()].filter(({ path }) => !child.files.has(path));
    return [...changes, ...removed.map((before) => ({ path: before.path, before }))];
  }
  if (parent.manifest.baseline === undefined) {
    return changes;
  }
  const named = new Set(child.manifest.files.map(({ path }) => path));
  const restored = parent.manifest.files
    .filter(({ path, hash }) => child.files.has(path) && (hash === undefined || !named.has(path)))
    .map((before) => {
      const after = { ...child.files.get(before.path), path: before.path, oldPath: undefined };
      return { path: before.path, before, after };
    });
  return [...changes, ...restored];
}

function record(rows: Rows, mid: number, pmid: number, changes: readonly Change[], isAuxiliary = false): void {
  const { store } = rows;
  const isPrivate = store.isPrivate(mid);
  for (const { path, before, after } of changes) {
    const pid = before?.hash === undefined ? 0 : store.reserve(before.hash, isPrivate);
    const fid = after?.hash === undefined ? 0 : store.reserve(after.hash, isPrivate);
    const pfnid = before !== undefined && after?.oldPath !== undefined ? filenameId(rows, after.oldPath) : 0;
    const mperm = after === undefined ? 0 : modeOf(after);
    rows.put("mlink", { mid, fid, pmid, pid, fnid: filenameId(rows, path), pfnid, mperm, isaux: Number(isAuxiliary) });
    if (fid !== 0 && !isPrivate) {
      store.makePublic(fid);
    }
    if (fid !== 0 && pid !== 0 && !isAuxiliary) {
      store.supersede(pid, fid);
    }
  }
}

/** A new file that does not differ from every parent and cherry-pick came from one of them. */
function markAddedByMerge({ repo }: Rows, rid: number, parents: number): void {
  if (parents > 1) {
    const fromParent = "SELECT fnid FROM mlink WHERE mid = ? GROUP BY fnid HAVING count(*) < ?";
    const update = `UPDATE mlink SET pid = ? WHERE mid = ? AND +pid = 0 AND +fnid IN (${fromParent})`;
    repo.sql.run(update, ADDED_BY_MERGE, rid, rid, parents);
  }
}

function modeOf({ permissions }: ManifestFile): number {
  return permissions?.includes("x") ? 1 : permissions?.includes("l") ? 2 : 0;
}

function filenameId({ repo }: Rows, name: string): number {
  const known = repo.sql.value<number>("SELECT fnid FROM filename WHERE name = ?", name);
  return known ?? repo.sql.run("INSERT INTO filename(name) VALUES (?)", name).rowid;
}
