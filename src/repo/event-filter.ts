// Turns the timeline's filters, and what a visitor may not see, into conditions on the `event` table.
import { toJulian } from "../format/time.ts";
import type { EventType } from "./events.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";
import type { SqlValue } from "./sql.ts";

/** An event must pass every test that is given. */
export interface EventFilter {
  readonly types?: readonly EventType[];
  readonly rids?: readonly number[];
  /** The earliest and the latest time, both included. */
  readonly since?: number;
  readonly until?: number;
  readonly user?: string;
  /** Part of the comment, in either case. */
  readonly text?: string;
  /** Full tag names, such as `sym-trunk` or `wiki-Home`, of which the artifact has one. */
  readonly tags?: readonly string[];
  /** With `tags`: the check-ins next to those tagged pass too. */
  readonly related?: "parents" | "both";
  /** Globs, of which one matches a file that the check-in changed. */
  readonly changed?: readonly string[];
  readonly only?: keyof typeof SPECIAL;
  /** Includes check-ins with the `hidden` tag, which is tidiness and not secrecy. */
  readonly showsHidden?: boolean;
}

/** A condition on a list, which is bound as JSON. */
export const IN_LIST = "IN (SELECT value FROM json_each(?))";

/** A condition that an artifact carries a tag, in a form that the visitor may see. */
export function hasTag(sight: Sight, rid: string, nameTest: string): string {
  return `EXISTS (SELECT 1 FROM tagxref AS x WHERE x.rid = ${rid} AND x.tagtype > 0 AND ${sight.allows("x.srcid")}
                     AND x.tagid IN (SELECT tagid FROM tag WHERE tagname ${nameTest}))`;
}

const SPECIAL = {
  renames: "EXISTS (SELECT 1 FROM mlink WHERE mid = objid AND pfnid > 0)",
  newTickets: `NOT EXISTS (SELECT 1 FROM tagxref AS x WHERE x.tagid = event.tagid AND x.mtime < event.mtime)
               AND event.tagid IS NOT NULL`,
} as const;

export function eventConditions(
  sight: Sight,
  filter: EventFilter,
  comment: string,
): { conditions: string[]; values: SqlValue[] } {
  const conditions = [sight.allows("objid"), `(type <> 'g' OR NOT ${tagsHiddenCheckin(sight)})`];
  const values: SqlValue[] = [];
  const where = (given: SqlValue | readonly SqlValue[], condition: string): void => {
    if (given !== undefined) {
      const value = Array.isArray(given) ? JSON.stringify(given) : (given as SqlValue);
      conditions.push(condition);
      values.push(
        ...condition
          .split("?")
          .slice(1)
          .map(() => value),
      );
    }
  };
  where(filter.types, `type ${IN_LIST}`);
  where(filter.rids, `objid ${IN_LIST}`);
  where(filter.since === undefined ? undefined : toJulian(filter.since), "event.mtime >= ?");
  where(filter.until === undefined ? undefined : toJulian(filter.until), "event.mtime <= ?");
  where(filter.user, "? IN (event.user, euser)");
  where(filter.text, `instr(lower(${comment}), lower(?))`);
  where(filter.tags, taggedOrRelated(sight, filter.related));
  where(
    filter.changed,
    `EXISTS (SELECT 1 FROM mlink WHERE mid = objid AND +fnid IN
               (SELECT fnid FROM filename, json_each(?) AS pattern WHERE name GLOB pattern.value))`,
  );
  if (filter.only !== undefined) {
    conditions.push(SPECIAL[filter.only]);
  }
  if (!filter.showsHidden) {
    conditions.push(`NOT ${hasTag(sight, "objid", "= 'hidden'")}`);
  }
  return { conditions, values };
}

/**
 * The SQL for an event's comment. A hidden change that gives a ticket or a thread a new title is written into the
 * comments of its other events, so those are cut down to what is surely public.
 */
export function shownComment({ sql }: Repository, sight: Sight): string {
  if (!sight.hidesAnything()) {
    return "coalesce(ecomment, comment)";
  }
  const hidden = `(SELECT rid FROM private AS p WHERE NOT ${sight.allows("p.rid")})`;
  const thread = `WHEN type = 'f' AND objid IN (SELECT fpid FROM forumpost WHERE froot IN
                         (SELECT froot FROM forumpost WHERE fpid IN ${hidden} AND firt IS NULL))
                  THEN substr(comment, 1, instr(comment, ':'))`;
  return `CASE WHEN type = 't' AND event.tagid IN (SELECT tagid FROM tagxref WHERE rid IN ${hidden}) THEN ''
               ${sql.hasTable("forumpost") ? thread : ""} ELSE coalesce(ecomment, comment) END`;
}

/** `fossil tag add` on a private check-in makes a public artifact, whose comment starts `Edit [HASH`. */
function tagsHiddenCheckin(sight: Sight): string {
  return `(objid IN (SELECT srcid FROM tagxref WHERE rid IN private AND NOT ${sight.allows("rid")})
           OR EXISTS (SELECT 1 FROM blob WHERE uuid > substr(comment, 7, 10) AND uuid < substr(comment, 7, 10) || 'z'
                         AND NOT ${sight.allows("rid")}))`;
}

function taggedOrRelated(sight: Sight, related: EventFilter["related"]): string {
  const beside = (own: string, other: string): string =>
    `EXISTS (SELECT 1 FROM plink WHERE ${own} = objid AND ${sight.allows(other)} AND ${hasTag(sight, other, IN_LIST)})`;
  const tests = [
    hasTag(sight, "objid", IN_LIST),
    related && beside("pid", "cid"),
    related === "both" && beside("cid", "pid"),
  ];
  return `(${tests.filter(Boolean).join(" OR ")})`;
}
