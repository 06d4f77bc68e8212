// The versions that `/doc/VERSION/` can name.
import { lastChangeTo } from "../../repo/documents.ts";
import { filesOf } from "../../repo/files.ts";
import { type CheckinRef, findCheckin } from "../../repo/names.ts";
import type { Visit } from "../visit.ts";
import { checkoutShelf } from "./checkout.ts";
import { namesIn, type Shelf } from "./shelf.ts";

export const CHECKOUT = "ckout";
export const LATEST = "latest";

export interface Version {
  readonly name: string;
  readonly shelf: Shelf;
  /** The check-in that a file comes from. A checkout has none. */
  checkinOf(path: string): CheckinRef | undefined;
}

export function findVersion(visit: Visit, name: string): Version | undefined {
  const { repo, sight, options } = visit;
  if (name === CHECKOUT && options.checkout !== undefined) {
    return { name, shelf: checkoutShelf(options.checkout, repo.path), checkinOf: () => undefined };
  }
  const checkin = findCheckin(repo, sight, name === CHECKOUT || name === LATEST ? "tip" : name);
  if (checkin === undefined) {
    return undefined;
  }
  const files = filesOf(repo, checkin.hash);
  const checkinOf = (path: string): CheckinRef | undefined => {
    const hash = name === LATEST ? lastChangeTo(repo, sight, path) : undefined;
    return hash === undefined ? checkin : findCheckin(repo, sight, hash);
  };
  const shelf: Shelf = {
    root: `/doc/${name}/`,
    read(path) {
      const source = checkinOf(path);
      const hash = (source === checkin ? files : source && filesOf(repo, source.hash))?.get(path)?.hash;
      return hash === undefined ? undefined : { bytes: repo.blobs.read(hash), path, version: name, etag: `"${hash}"` };
    },
    list: (folder) => namesIn(files.keys(), folder),
  };
  return { name, shelf, checkinOf };
}
