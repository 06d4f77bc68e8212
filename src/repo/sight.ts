import type { Repository } from "./repository.ts";

/** Who is looking, as far as hidden content is concerned. */
export interface Viewer {
  readonly login?: string;
  readonly seesPrivate: boolean;
  /** The event types whose held artifacts this viewer moderates: of `w`, `e`, `t` and `f`. */
  readonly moderates: readonly string[];
}

interface Held {
  readonly rid: number;
  readonly file: number | null;
  readonly type: string | null;
  readonly user: string | null;
}

/**
 * Which artifacts one viewer may see. Private ones need a capability; those held for moderation, which Fossil stores
 * as private too, are for their author and the moderators. Every query that lists or finds artifacts takes one.
 */
export class Sight {
  private constructor(
    private readonly repo: Repository,
    private readonly seesPrivate: boolean,
    /** The held artifacts for which `seesPrivate` gives the wrong answer. */
    private readonly exceptions: readonly number[],
  ) {}

  static of(repo: Repository, viewer: Viewer): Sight {
    const exceptions = heldArtifacts(repo)
      .filter(
        ({ type, user }) => (user === viewer.login || viewer.moderates.includes(type ?? "")) !== viewer.seesPrivate,
      )
      .flatMap(({ rid, file }) => (file ? [rid, file] : [rid]));
    return new Sight(repo, viewer.seesPrivate, exceptions);
  }

  /** What anyone may see, and what syncs. */
  static public(repo: Repository): Sight {
    return new Sight(repo, false, []);
  }

  /** For the command line, whose user has the file itself. */
  static everything(repo: Repository): Sight {
    return new Sight(repo, true, []);
  }

  /** Equal for viewers who see the same, for cache keys. */
  get key(): string {
    return `${this.seesPrivate ? "private" : "public"}${this.exceptions.map((rid) => `,${rid}`).join("")}`;
  }

  sees(rid: number): boolean {
    return this.repo.sql.value(`SELECT ${this.allows("rid")} FROM (SELECT ? AS rid)`, rid) === 1;
  }

  hidesAnything(): boolean {
    return this.repo.sql.value(`SELECT 1 FROM private AS hidden WHERE NOT ${this.allows("hidden.rid")} LIMIT 1`) === 1;
  }

  /** An SQL condition on a column of rids, such as `event.objid`. */
  allows(column: string): string {
    const listed = `${column} IN (${this.exceptions.join(",")})`;
    return this.seesPrivate ? `(NOT ${listed})` : `(${column} NOT IN private OR ${listed})`;
  }
}

function heldArtifacts({ sql }: Repository): Held[] {
  if (!sql.hasTable("modreq")) {
    return [];
  }
  // An attachment's file may be public already, through some other use.
  return sql.all(
    `SELECT modreq.objid AS rid, (SELECT rid FROM private WHERE rid = attachRid) AS file, event.type, event.user
       FROM modreq LEFT JOIN event USING (objid) ORDER BY 1`,
  );
}
