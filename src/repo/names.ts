// The names that Fossil gives to check-ins and other artifacts. What a sight does not see has no name, and does not
// make another's ambiguous.
import { BadInput, NotFound } from "../format/errors.ts";
import { isHashPrefix } from "../format/hash.ts";
import { fromJulian } from "../format/time.ts";
import type { BlobRef } from "./blobs.ts";
import { branchPoint, branchStart, lastMergeIn } from "./branch-points.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";
import type { SqlValue } from "./sql.ts";

export interface CheckinRef extends BlobRef {
  readonly date: number;
}

const DATE = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(\.\d+)?)?)?(Z|[+-]\d\d:\d\d)?$/i;
const COMPACT_DATE = /^(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)?)?()(Z)?$/i;
const TAG_AND_DATE = /^(.+?):(\d{4}-\d\d-\d\d.*)$/s;
const MATCHES_LISTED = 10;
/** Far longer than any real name. It bounds how deep prefixes such as `root:` can nest. */
const MAX_NAME_LENGTH = 1000;

const RELATIVES = new Map([
  ["root", branchPoint],
  ["start", branchStart],
  ["merge-in", lastMergeIn],
]);

/**
 * The check-in that a name means: a hash prefix, a branch or tag, `tip`, a date, `TAG:DATE`, or a name after `tag:`,
 * `date:`, `utc:`, `local:`, `root:`, `start:`, `merge-in:` or `rid:`. With the rid of a checkout's check-in, also
 * `current`, `prev`, `previous` and `next`. An ambiguous prefix means none.
 */
export function findCheckin(repo: Repository, sight: Sight, name: string, current?: number): CheckinRef | undefined {
  const names = new CheckinNames(repo, sight, current);
  const find = (): CheckinRef | undefined => names.find(name) ?? names.findInSentence(name);
  if (name === "tip" || name === repo.config.mainBranch) {
    // Most pages ask for one or both.
    return repo.sql.recall(`check-in ${sight.key} ${current} ${name}`, find);
  }
  return name.length > MAX_NAME_LENGTH ? undefined : find();
}

export function requireCheckin(repo: Repository, sight: Sight, name: string, current?: number): CheckinRef {
  const checkin = findCheckin(repo, sight, name, current);
  if (checkin === undefined) {
    refuseAmbiguous(name, withPrefix(repo, sight, name, "checkins"));
    throw new NotFound(`There is no check-in, branch or tag named "${name}".`);
  }
  return checkin;
}

/** An artifact of any kind, by a prefix of its hash or by any name of a check-in. */
export function findArtifact(repo: Repository, sight: Sight, name: string): BlobRef | undefined {
  const matches = withPrefix(repo, sight, name, "all");
  return matches.length === 1 ? matches[0] : findCheckin(repo, sight, name);
}

export function requireArtifact(repo: Repository, sight: Sight, name: string): BlobRef {
  const artifact = findArtifact(repo, sight, name);
  if (artifact === undefined) {
    refuseAmbiguous(name, withPrefix(repo, sight, name, "all"));
    throw new NotFound(`There is no artifact named "${name}".`);
  }
  return artifact;
}

function refuseAmbiguous(name: string, matches: readonly BlobRef[]): void {
  if (matches.length > 1) {
    const hashes = matches.map(({ hash }) => hash.slice(0, name.length + 8)).join(", ");
    throw new BadInput(`"${name}" is ambiguous. It is the start of ${hashes}.`);
  }
}

function withPrefix({ sql }: Repository, sight: Sight, name: string, among: "all" | "checkins"): BlobRef[] {
  const prefix = name.replace(/^\[(.*)\]$/, "$1").toLowerCase();
  if (!isHashPrefix(prefix)) {
    return [];
  }
  const kind = among === "all" ? "" : "AND EXISTS (SELECT 1 FROM event WHERE objid = rid AND type = 'ci')";
  return sql.all(
    `SELECT rid, uuid AS hash FROM blob WHERE uuid >= ? AND uuid < ? AND ${sight.allows("rid")} ${kind}
      ORDER BY uuid LIMIT ${MATCHES_LISTED}`,
    prefix,
    `${prefix}g`,
  );
}

class CheckinNames {
  constructor(
    private readonly repo: Repository,
    private readonly sight: Sight,
    private readonly current: number | undefined,
  ) {}

  /** A branch may have any name, even one that looks like a form that finds nothing. */
  find(name: string): CheckinRef | undefined {
    return (
      this.byKeyword(name) ??
      this.byDate(name, DATE) ??
      this.byQualifier(name) ??
      this.byTagAndDate(name) ??
      this.byHash(name) ??
      this.byTag(name) ??
      this.byDate(name, COMPACT_DATE)
    );
  }

  /** A link copied from a sentence may bring its punctuation along. */
  findInSentence(name: string): CheckinRef | undefined {
    const bare = name.replace(/[.,;:!?)\]]{1,2}$/, "");
    return bare === name ? undefined : this.find(bare);
  }

  private byKeyword(name: string): CheckinRef | undefined {
    if (name === "tip") {
      return this.newest("true");
    }
    if (this.current === undefined) {
      return undefined;
    }
    if (name === "prev" || name === "previous") {
      return this.newest("objid IN (SELECT pid FROM plink WHERE cid = ? AND isprim)", this.current);
    }
    if (name === "next") {
      const children = "objid IN (SELECT cid FROM plink WHERE pid = ? AND isprim >= ?)";
      return this.newest(children, this.current, 1) ?? this.newest(children, this.current, 0);
    }
    return name === "current" ? this.byRid(this.current) : undefined;
  }

  private byQualifier(name: string): CheckinRef | undefined {
    const [, qualifier = "", rest = ""] = /^([a-z-]+):(.+)$/s.exec(name) ?? [];
    switch (qualifier) {
      case "tag":
        return this.byTag(rest);
      case "rid":
        return /^\d+$/.test(rest) ? this.byRid(Number(rest)) : undefined;
      case "date":
        return this.byDate(rest, DATE) ?? this.byDate(rest, COMPACT_DATE);
      case "utc":
      case "local":
        return this.byDate(rest, DATE, qualifier === "local");
    }
    const relative = RELATIVES.get(qualifier);
    const checkin = relative && this.find(rest);
    return checkin && this.byRid(relative(this.repo, checkin.rid));
  }

  private byTagAndDate(name: string): CheckinRef | undefined {
    const [, tag, date = ""] = TAG_AND_DATE.exec(name) ?? [];
    const limit = this.julianDay(date, DATE);
    return tag === undefined || limit === undefined ? undefined : this.byTag(tag, limit);
  }

  private byHash(name: string): CheckinRef | undefined {
    const matches = withPrefix(this.repo, this.sight, name, "checkins");
    return matches.length === 1 ? this.byRid(matches[0]?.rid) : undefined;
  }

  /** Walks back from the newest event, which soon meets the tip of any branch that is in use. */
  private byTag(tag: string, limit = Number.MAX_VALUE): CheckinRef | undefined {
    const tagid = this.repo.sql.value<number>("SELECT tagid FROM tag WHERE tagname = ?", `sym-${tag}`);
    const isTagged = `EXISTS (SELECT 1 FROM tagxref WHERE rid = objid AND tagid = ? AND tagtype > 0
      AND ${this.sight.allows("srcid")})`;
    return tagid === undefined ? undefined : this.newest(`mtime <= ? AND ${isTagged}`, limit, tagid);
  }

  private byDate(text: string, form: RegExp, isLocal?: boolean): CheckinRef | undefined {
    const limit = this.julianDay(text, form, isLocal);
    return limit === undefined ? undefined : this.newest("mtime <= ?", limit);
  }

  private byRid(rid: number | undefined): CheckinRef | undefined {
    return this.newest("objid = ?", rid);
  }

  /** The last moment that a date covers: a day means its end. */
  private julianDay(text: string, form: RegExp, isLocal?: boolean): number | undefined {
    const match = form.exec(text);
    if (match === null) {
      return undefined;
    }
    const [, year, month, day, hours = "23", minutes = "59", seconds = "59", fraction, zone = ""] = match;
    const moment = `${year}-${month}-${day} ${hours}:${minutes}:${seconds}${fraction || ".999"}${zone}`;
    const needsZone = zone === "" && (isLocal ?? !this.repo.config.flag("timeline-utc", true));
    return this.repo.sql.value(needsZone ? "SELECT julianday(?, 'utc')" : "SELECT julianday(?)", moment);
  }

  private newest(condition: string, ...values: SqlValue[]): CheckinRef | undefined {
    const row = this.repo.sql.get<BlobRef & { mtime: number }>(
      `SELECT blob.rid, uuid AS hash, mtime FROM event CROSS JOIN blob ON blob.rid = objid
        WHERE type = 'ci' AND ${this.sight.allows("objid")} AND ${condition} ORDER BY mtime DESC LIMIT 1`,
      ...values,
    );
    return row && { rid: row.rid, hash: row.hash, date: fromJulian(row.mtime) };
  }
}
