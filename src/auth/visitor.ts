import { Denied } from "../format/errors.ts";
import type { Repository } from "../repo/repository.ts";
import type { Viewer } from "../repo/sight.ts";
import { findUser } from "../repo/users.ts";
import { type Capability, expandLetters, LETTERS } from "./capabilities.ts";

export interface Identity {
  readonly login?: string;
  /** When these credentials lapse by themselves. Absent if they depend on more than this repository and the clock. */
  readonly validUntil?: number;
}

/** Who makes a request, and what they may do. */
export class Visitor implements Viewer {
  constructor(
    /** Undefined when nobody is signed in. */
    readonly login: string | undefined,
    /** Every capability letter held, implied ones included. */
    readonly letters: string,
    readonly validUntil?: number,
  ) {}

  /** On the web, everyone has the letters of `nobody`, and everyone signed in those of `anonymous`. */
  static of(repo: Repository, login: string | undefined, extraLetters = "", validUntil?: number): Visitor {
    const lettersOf = (name: string): string => findUser(repo, name)?.capabilities ?? "";
    const own = login === undefined ? "" : lettersOf(login) + lettersOf("anonymous");
    return new Visitor(login, expandLetters(lettersOf("nobody") + own + extraLetters, lettersOf), validUntil);
  }

  /** The name for an artifact's U card, without which Fossil would ignore the artifact. */
  get author(): string {
    return this.login ?? "nobody";
  }

  get seesPrivate(): boolean {
    return this.can("syncPrivate") || this.can("administer");
  }

  get moderates(): string[] {
    const rights = { w: "moderateWiki", e: "moderateWiki", t: "moderateTickets", f: "moderateForum" } as const;
    return Object.entries(rights).flatMap(([type, capability]) => (this.can(capability) ? [type] : []));
  }

  can(capability: Capability): boolean {
    return this.letters.includes(LETTERS[capability]);
  }

  /** Throws unless at least one of these is held. For checks that depend on the request; the rest belong to routes. */
  require(...anyOf: readonly Capability[]): void {
    if (!anyOf.some((capability) => this.can(capability))) {
      const needed = anyOf.map((name) => `${name.replace(/[A-Z]/g, " $&").toLowerCase()} (${LETTERS[name]})`);
      throw new Denied(`This needs the capability to ${needed.join(" or ")}.`);
    }
  }
}
