// Reads the parameters of /timeline that choose events, and says in words what they chose.
import { BadInput } from "../../format/errors.ts";
import { matchesGlob, parseGlobList } from "../../format/glob.ts";
import { type Content, html } from "../../format/html.ts";
import { childrenOf, parentsOf, relativesOf, shortestPath } from "../../repo/ancestry.ts";
import { SYMBOLIC, symbolicNames } from "../../repo/branches.ts";
import type { EventFilter } from "../../repo/event-filter.ts";
import { EVENT_TYPES, type EventType } from "../../repo/events.ts";
import { type CheckinRef, findCheckin } from "../../repo/names.ts";
import { hashLink } from "../parts.ts";
import { readGlobs, readPattern, readRegexpMatcher } from "../patterns.ts";
import type { Visit } from "../visit.ts";
import { readableTypes } from "./kinds.ts";
import { branchLink, tagLink } from "./labels.ts";
import { readSpan } from "./moments.ts";

export interface Selection {
  readonly filter: EventFilter;
  /** Each finishes the sentence "Events …". */
  readonly phrases: readonly Content[];
  /** The check-in whose relatives these are, and the sides on which they lie. */
  readonly focus?: { readonly checkin: CheckinRef; readonly hasOlder: boolean; readonly hasNewer: boolean };
  /** The filter has bounds of its own, so all of it is shown whatever `n` says. */
  readonly isWhole?: boolean;
}

export function readSelection(visit: Visit): Selection {
  const { params, visitor } = visit;
  const kin = readKin(visit);
  const tagged = readTagged(visit);
  const span = readSpan(params);
  const user = params.optional("u");
  const text = params.optional("s");
  const changed = readGlobs(params, "chng");
  const isRenames = params.flag("namechng");
  const type = readType(visit);
  const isCheckins = kin !== undefined || changed !== undefined || isRenames || (tagged !== undefined && type !== "e");
  const wanted: readonly EventType[] = isCheckins ? ["ci"] : type === "all" ? EVENT_TYPES : [type === "n" ? "t" : type];
  return {
    filter: {
      since: span?.since,
      until: span?.until,
      ...kin?.filter,
      ...tagged?.filter,
      types: readableTypes(visitor, wanted),
      user,
      text,
      changed,
      only: isRenames ? "renames" : type === "n" && !isCheckins ? "newTickets" : undefined,
      showsHidden: params.flag("unhide"),
    },
    phrases: [
      kin?.phrases,
      tagged?.phrases,
      user && `by ${user}`,
      text && `that mention “${text}”`,
      changed && `that change ${changed.join(" or ")}`,
      isRenames && "that rename files",
      span?.label,
    ].filter(Boolean),
    focus: kin?.focus,
    isWhole: span !== undefined || kin?.isWhole,
  };
}

/** Fossil reads only the first letter, and its own links have `y=a`. */
export function readType({ params }: Visit): EventType | "all" | "n" {
  const short = { a: "all", c: "ci" } as const;
  const given = params.get("y");
  return given === "a" || given === "c" ? short[given] : (params.choice("y", ["all", ...EVENT_TYPES, "n"]) ?? "all");
}

/** The check-in that a parameter names. */
export function readCheckin({ repo, sight, params }: Visit, name: string): CheckinRef | undefined {
  const value = params.optional(name);
  const checkin = value === undefined ? undefined : findCheckin(repo, sight, value);
  if (value !== undefined && checkin === undefined) {
    throw new BadInput(`The parameter "${name}" must name a check-in, a branch or a tag, and "${value}" does not.`);
  }
  return checkin;
}

function readKin(visit: Visit): Selection | undefined {
  const { repo, sight, urls, params } = visit;
  const [from, to, family, both, derived, backTo] = ["from", "to", "f", "dp", "df", "bt"].map((name) =>
    readCheckin(visit, name),
  );
  const younger = readCheckin(visit, "p") ?? both;
  const elder = readCheckin(visit, "d") ?? both ?? derived;
  const link = ({ hash }: CheckinRef): Content => hashLink(urls, hash);
  if ((from === undefined) !== (to === undefined)) {
    throw new BadInput('The parameters "from" and "to" must be given together.');
  }
  if (from !== undefined && to !== undefined) {
    const rids = shortestPath(repo, sight, from.rid, to.rid, params.flag("shortest"));
    return { filter: { rids }, phrases: [html`on the way from ${link(from)} to ${link(to)}`], isWhole: true };
  }
  if (family !== undefined) {
    const { rid } = family;
    const rids = [rid, ...(parentsOf(repo, sight, [rid]).get(rid) ?? []), ...childrenOf(repo, sight, rid)];
    const focus = { checkin: family, hasOlder: true, hasNewer: true };
    return { filter: { rids }, phrases: [html`next to ${link(family)}`], focus, isWhole: true };
  }
  const checkin = younger ?? elder;
  if (checkin === undefined) {
    return undefined;
  }
  const ancestors = younger === undefined ? [] : relativesOf(repo, sight, younger.rid, "ancestors");
  const descendants = elder === undefined ? [] : relativesOf(repo, sight, elder.rid, "descendants");
  return {
    filter: { rids: [...ancestors, ...descendants], ...(backTo && { since: backTo.date }) },
    phrases: [
      younger && html`that lead to ${link(younger)}`,
      younger && elder && " or ",
      elder && html`that come from ${link(elder)}`,
    ],
    focus: { checkin, hasOlder: younger !== undefined, hasNewer: elder !== undefined },
    isWhole: (backTo ?? derived) !== undefined && !params.has("n"),
  };
}

function readTagged(visit: Visit): Selection | undefined {
  const { params, urls } = visit;
  const parameter = params.optional("r") === undefined ? "t" : "r";
  const name = readPattern(params, parameter);
  if (name === undefined) {
    return undefined;
  }
  const isRelated = parameter === "r" || params.flag("rel");
  const related = isRelated ? (params.flag("mionly") ? "parents" : "both") : undefined;
  const tags = matchingTags(visit, parameter, name).map((tag) => SYMBOLIC + tag);
  const phrase = isRelated ? html`on or next to ${branchLink(urls, name)}` : html`tagged ${tagLink(urls, name)}`;
  return { filter: { tags, related }, phrases: [phrase] };
}

function matchingTags({ repo, params }: Visit, parameter: string, pattern: string): string[] {
  const style = params.optional("ms")?.toLowerCase() ?? "exact";
  switch (style) {
    case "exact":
      return [pattern];
    case "brlist":
      return parseGlobList(pattern);
    case "glob":
      return symbolicNames(repo).filter((name) => matchesGlob(pattern, name));
    case "like": {
      const glob = pattern.toLowerCase().replace(/[*?[]/g, "[$&]").replaceAll("%", "*").replaceAll("_", "?");
      return symbolicNames(repo).filter((name) => matchesGlob(glob, name.toLowerCase()));
    }
    case "regexp":
      return symbolicNames(repo).filter(readRegexpMatcher(params, parameter) ?? Boolean);
    default:
      throw new BadInput(`The parameter "ms" must be one of exact, glob, like, regexp, brlist, not "${style}".`);
  }
}
