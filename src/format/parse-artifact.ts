import type { Artifact, Cherrypick, ManifestFile, TagCard, TicketField } from "./artifact.ts";
import { type Card, readCards, unescapeArgument } from "./cards.ts";
import { isHash } from "./hash.ts";
import { decodeText } from "./text.ts";

/** The cards that each kind must have and may have. The first kind that fits is taken. */
const GRAMMAR: readonly { kind: Artifact["kind"]; required: string; optional: string }[] = [
  { kind: "cluster", required: "M", optional: "" },
  { kind: "wiki", required: "DLUW", optional: "CNP" },
  { kind: "ticket", required: "DJKU", optional: "" },
  { kind: "attachment", required: "AD", optional: "CNU" },
  { kind: "technote", required: "DEW", optional: "CNPTU" },
  { kind: "forum", required: "DUW", optional: "GHINP" },
  { kind: "control", required: "DTU", optional: "" },
  { kind: "checkin", required: "D", optional: "BCFNPQRTU" },
];

class Malformed extends Error {}

/** Undefined for any blob that breaks the grammar: Fossil takes such a blob as ordinary content. */
export function parseArtifact(bytes: Buffer): Artifact | undefined {
  const cards = readCards(bytes);
  const kind = cards === undefined ? undefined : kindOf(cards);
  if (cards === undefined || kind === undefined) {
    return undefined;
  }
  try {
    return assemble(kind, new Deck(cards));
  } catch (error) {
    if (error instanceof Malformed) {
      return undefined;
    }
    throw error;
  }
}

function kindOf(cards: readonly Card[]): Artifact["kind"] | undefined {
  const letters = [...new Set(cards.map((card) => card.letter))];
  return GRAMMAR.find(
    ({ required, optional }) =>
      [...required].every((letter) => letters.includes(letter)) &&
      letters.every((letter) => letter.length === 1 && (required + optional).includes(letter)),
  )?.kind;
}

class Deck {
  constructor(private readonly cards: readonly Card[]) {}

  all(letter: string): (readonly string[])[] {
    return this.cards.filter((card) => card.letter === letter).map((card) => card.args);
  }

  one(letter: string): readonly string[] {
    const found = this.all(letter);
    check(found.length <= 1);
    return found[0] ?? [];
  }

  text(letter: string): string | undefined {
    return optional(this.one(letter)[0], unescapeArgument);
  }

  payload(): string {
    return decodeText(this.cards.find((card) => card.letter === "W")?.payload ?? Buffer.alloc(0));
  }
}

function assemble(kind: Artifact["kind"], deck: Deck): Artifact {
  if (kind === "cluster") {
    return { kind, members: deck.all("M").map(([member]) => hash(member)) };
  }
  const date = time(deck.one("D")[0]);
  const comment = deck.text("C");
  const mimetype = deck.text("N");
  const parents = deck.one("P").map(hash);
  const tags = deck.all("T").map(tag);
  const user = deck.text("U") ?? "anonymous";
  switch (kind) {
    case "checkin":
      return {
        kind,
        date,
        baseline: optional(deck.one("B")[0], hash),
        comment,
        files: deck.all("F").map(file),
        mimetype,
        parents,
        cherrypicks: deck.all("Q").map(cherrypick),
        checksum: deck.one("R")[0],
        tags,
        user: deck.text("U"),
      };
    case "control":
      return { kind, date, tags, user };
    case "wiki":
      return { kind, date, comment, name: deck.text("L") ?? "", mimetype, parents, user, text: deck.payload() };
    case "ticket":
      return { kind, date, fields: deck.all("J").map(field), id: hash(deck.one("K")[0]), user };
    case "attachment": {
      const [filename = "", target = "", source] = deck.one("A").map(unescapeArgument);
      return { kind, date, filename, target, source: optional(source, hash), comment, mimetype, user: deck.text("U") };
    }
    case "technote": {
      const [eventDate, id] = deck.one("E");
      const note = { eventDate: time(eventDate), id: hash(id), text: deck.payload() };
      return { kind, date, comment, mimetype, parents, tags, user: deck.text("U"), ...note };
    }
    case "forum": {
      const thread = { root: optional(deck.one("G")[0], hash), replyTo: optional(deck.one("I")[0], hash) };
      return { kind, date, title: deck.text("H"), mimetype, parents, user, text: deck.payload(), ...thread };
    }
  }
}

function file([path = "", content, permissions, oldPath]: readonly string[]): ManifestFile {
  return {
    path: unescapeArgument(path),
    hash: optional(content, hash),
    permissions,
    oldPath: optional(oldPath, unescapeArgument),
  };
}

function tag([word = "", target = "", value]: readonly string[]): TagCard {
  const action = word[0];
  check(action === "+" || action === "*" || action === "-");
  const name = unescapeArgument(word.slice(1));
  return { action, name, target: target === "*" ? target : hash(target), value: optional(value, unescapeArgument) };
}

function cherrypick([word = "", base]: readonly string[]): Cherrypick {
  return { isBackout: word.startsWith("-"), hash: hash(word.slice(1)), base: optional(base, hash) };
}

function field([word = "", value = ""]: readonly string[]): TicketField {
  const appends = word.startsWith("+");
  return { name: unescapeArgument(appends ? word.slice(1) : word), value: unescapeArgument(value), appends };
}

function hash(text: string | undefined): string {
  check(text !== undefined && isHash(text));
  return text;
}

function time(text: string | undefined): number {
  const value = Date.parse(`${text?.replace(/Z$/, "")}Z`);
  check(!Number.isNaN(value));
  return value;
}

function optional<T>(text: string | undefined, convert: (text: string) => T): T | undefined {
  return text === undefined || text === "" ? undefined : convert(text);
}

function check(condition: boolean): asserts condition {
  if (!condition) {
    throw new Malformed();
  }
}
