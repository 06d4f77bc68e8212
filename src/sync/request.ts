import { unescapeArgument } from "../format/cards.ts";
import { decompress } from "../format/compress.ts";
import { BadInput } from "../format/errors.ts";
import { isHash } from "../format/hash.ts";
import type { UnversionedFile } from "../repo/unversioned.ts";
import { countIn, malformed, readMessage, type SyncCard, UnversionedFlag } from "./message.ts";

export interface PushedFile {
  readonly hash: string;
  /** What the content is a delta against, if it is one. */
  readonly base: string | undefined;
  readonly isPrivate: boolean;
  /** Inflates a `cfile`, which must wait until the sender is known to be allowed. */
  content(): Buffer;
}

/** All that one message from a client says. */
export class SyncRequest {
  login: SyncCard | undefined;
  wantsPull = false;
  wantsPush = false;
  readonly projectCodes = new Set<string>();
  /** Version 1 is the bare `clone`, which only asks for a list. */
  clone: { readonly version: number; readonly start: number } | undefined;
  readonly files: PushedFile[] = [];
  /** From `igot`: whether the client holds the artifact as private. */
  readonly offered = new Map<string, boolean>();
  readonly wanted = new Set<string>();
  readonly wantedConfig = new Set<string>();
  readonly config: { readonly kind: string; readonly record: string }[] = [];
  readonly wantedUnversioned = new Set<string>();
  readonly unversioned: (UnversionedFile & { readonly content?: Buffer })[] = [];
  readonly pragmas = new Map<string, readonly string[]>();
  private isNextPrivate = false;

  constructor(message: Buffer) {
    for (const card of readMessage(message)) {
      this.take(card);
    }
  }

  private take(card: SyncCard): void {
    const { name, args, payload } = card;
    const word = (index: number): string => args[index] ?? fail(card);
    switch (name) {
      case "login":
        if (this.login !== undefined) {
          throw new BadInput("multiple login cards");
        }
        this.login = card;
        break;
      case "pull":
      case "push":
        this[name === "pull" ? "wantsPull" : "wantsPush"] = true;
        this.projectCodes.add(word(1));
        break;
      case "clone":
        this.clone =
          args.length < 2
            ? { version: 1, start: 1 }
            : { version: countIn(name, args[0]), start: countIn(name, args[1]) };
        break;
      case "private":
        this.isNextPrivate = true;
        break;
      case "file":
      case "cfile":
        this.files.push(pushedFile(card, this.isNextPrivate));
        this.isNextPrivate = false;
        break;
      case "igot":
        this.offered.set(hashIn(card, 0), args[1] === "1");
        break;
      case "gimme":
        this.wanted.add(hashIn(card, 0));
        break;
      case "reqconfig":
        this.wantedConfig.add(word(0));
        break;
      case "config":
        this.config.push({ kind: word(0), record: payload.toString() });
        break;
      case "uvgimme":
        this.wantedUnversioned.add(word(0));
        break;
      case "uvfile":
        this.unversioned.push(unversionedFile(card));
        break;
      case "pragma":
        this.pragmas.set(word(0), args.slice(1).map(unescapeArgument));
        break;
      case "cookie":
        break;
      default:
        throw new BadInput(`bad command: ${name.slice(0, 40)}`);
    }
  }
}

function pushedFile(card: SyncCard, isPrivate: boolean): PushedFile {
  const isPacked = card.name === "cfile";
  const hashes = card.args.length - (isPacked ? 2 : 1);
  if (hashes !== 1 && hashes !== 2) {
    fail(card);
  }
  const content = (): Buffer => (isPacked ? decompress(card.payload) : card.payload);
  return { hash: hashIn(card, 0), base: hashes === 2 ? hashIn(card, 1) : undefined, isPrivate, content };
}

function unversionedFile(card: SyncCard): SyncRequest["unversioned"][number] {
  const [name = "", ...rest] = card.args;
  const [mtime, , size, flags] = rest;
  const bits = countIn(card.name, flags);
  const file = { name, mtime: countIn(card.name, mtime) };
  if (bits & UnversionedFlag.deleted) {
    return { ...file, hash: null, size: 0 };
  }
  const content = bits & UnversionedFlag.contentOmitted ? undefined : card.payload;
  return { ...file, hash: hashIn(card, 2), size: countIn(card.name, size), content };
}

function hashIn(card: SyncCard, index: number): string {
  const hash = card.args[index] ?? "";
  return isHash(hash) ? hash : fail(card);
}

function fail(card: SyncCard): never {
  throw malformed(card.name);
}
