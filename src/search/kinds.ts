import type { Capability } from "../auth/capabilities.ts";
import type { Visitor } from "../auth/visitor.ts";
import type { Repository } from "../repo/repository.ts";

/** What can be searched, by Fossil's letter for it: who may, and the setting that switches it off. */
export const KINDS = {
  w: { needs: "readWiki", setting: "search-wiki" },
  d: { needs: "readFiles", setting: "search-doc" },
  t: { needs: "readTickets", setting: "search-tkt" },
  f: { needs: "readForum", setting: "search-forum" },
  e: { needs: "readWiki", setting: "search-technote" },
  c: { needs: "readFiles", setting: "search-ci" },
} as const satisfies Record<string, { needs: Capability; setting: string }>;

export type Kind = keyof typeof KINDS;

export const ALL_KINDS = Object.keys(KINDS) as Kind[];

export function searchableKinds({ config }: Repository, visitor: Visitor): Kind[] {
  return ALL_KINDS.filter((kind) => visitor.can(KINDS[kind].needs) && config.flag(KINDS[kind].setting, true));
}
