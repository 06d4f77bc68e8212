// Brings views up to date. Any number of processes may do so at once: an entry is named by its content, so whoever
// adds it first has added it for all, and a view changes in one transaction with its stamp.
import { ShaleError } from "../format/errors.ts";
import { digest } from "../format/hash.ts";
import type { Repository } from "../repo/repository.ts";
import type { Sight } from "../repo/sight.ts";
import { BUILD } from "../runtime/embedded.ts";
import { listSources, type Source } from "./sources.ts";
import { type Entry, prepareEntry, type Tables, type View } from "./tables.ts";

/** What a view should hold, by the keys of its entries. */
export type Listing = Map<string, Source>;

/** New entries are stored this much text at a time, so that the lock is brief and a time limit loses little. */
const BATCH_CHARACTERS = 400_000;
const CHARACTERS_PER_ENTRY = 500;
/** Some texts are slow to parse, and yield few words. */
const BATCH_MS = 1000;

export function listView(repo: Repository, sight: Sight, { kind }: View): Listing {
  const keyOf = ({ identity }: Source): string =>
    digest("sha256", JSON.stringify([BUILD, kind, identity])).slice(0, 32);
  return new Map(listSources(repo, sight, kind).map((source) => [keyOf(source), source]));
}

/** Adds the entries that the index lacks, holding the lock only to store them. No query sees them yet. */
export function addMissing(tables: Tables, view: View, listing: Listing): void {
  const members = tables.membersOf(view);
  const batch: Entry[] = [];
  let size = 0;
  let due = Date.now() + BATCH_MS;
  const store = (): void => {
    tables.sql.transaction(() => batch.splice(0).map((entry) => tables.findEntry(entry.key) ?? tables.addEntry(entry)));
    size = 0;
    due = Date.now() + BATCH_MS;
  };
  for (const [key, source] of listing) {
    const entry = members.has(key) || tables.findEntry(key) !== undefined ? undefined : read(key, source);
    if (entry !== undefined) {
      batch.push(entry);
      size += entry.content.text.length + CHARACTERS_PER_ENTRY;
    }
    if (size > BATCH_CHARACTERS || Date.now() > due) {
      store();
    }
  }
  if (batch.length > 0) {
    store();
  }
}

/** Inside a transaction, makes the view hold exactly the listing. Another process may have dropped an entry meanwhile. */
export function settleView(tables: Tables, view: View, listing: Listing, stamp: string): number {
  const unwanted = tables.membersOf(view);
  const added: number[] = [];
  const addAnew = (entry: Entry | undefined): number | undefined => entry && tables.addEntry(entry);
  for (const [key, source] of listing) {
    const id = unwanted.delete(key) ? undefined : (tables.findEntry(key) ?? addAnew(read(key, source)));
    if (id !== undefined) {
      added.push(id);
    }
  }
  return tables.changeView(view, stamp, added, unwanted.values());
}

/** Content that is damaged or has not arrived is left out, to be tried again when the repository next changes. */
function read(key: string, source: Source): Entry | undefined {
  try {
    return prepareEntry(key, source.read());
  } catch (error) {
    if (error instanceof ShaleError) {
      return undefined;
    }
    throw error;
  }
}
