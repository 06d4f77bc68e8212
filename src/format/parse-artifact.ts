import type { Artifact, Cherrypick, ManifestFile, TagCard, TicketField } from "./artifact.ts";
import { check, hash, hex, Malformed, optional, pageName, path, text, time } from "./card-values.ts";
import { type Card, readCards, unescapeArgument } from "./cards.ts";
import { decodeText } from "./text.ts";

/** An artifact is of the first kind of which it has a mark. Then it must have some cards, and may have others. */
const GRAMMAR: readonly { kind: Artifact["kind"]; marks: string; required: string; allowed: string }[] = [
  { kind: "cluster", marks: "M", required: "M", allowed: "M" },
  { kind: "wiki", marks: "L", required: "DLUW", allowed: "CDLNPUW" },
  { kind: "ticket", marks: "JK", required: "DJKU", allowed: "DJKU" },
  { kind: "attachment", marks: "A", required: "AD", allowed: "ACDNU" },
  { kind: "technote", marks: "E", required: "DEW", allowed: "CDENPTUW" },
  { kind: "forum", marks: "GHI", required: "DUW", allowed: "DGHINPUW" },
  { kind: "checkin", marks: "BCFPQR", required: "D", allowed: "BCDFNPQRTU" },
  { kind: "control", marks: "T", required: "DTU", allowed: "DTU" },
];

/** The cards that may have more than one argument, and how many. */
const MAX_ARGUMENTS: Readonly<Record<string, number>> = { A: 3, E: 2, F: 4, J: 2, P: Infinity, Q: 2, T: 3 };
const REPEATABLE = "FJMPQT";
const ID_DIGITS = 40;
const MD5_DIGITS = 32;

type Words = readonly string[];

/** Undefined for any blob that breaks the grammar: Fossil takes such a blob as ordinary content. */
export function parseArtifact(bytes: Buffer): Artifact | undefined {
  const cards = readCards(bytes);
  try {
    return cards && assemble(new Deck(cards));
  } catch (error) {
    if (error instanceof Malformed) {
      return undefined;
    }
    throw error;
  }
}

class Deck {
  private readonly byLetter = new Map<string, Card[]>();

  constructor(cards: readonly Card[]) {
    let previous = "";
    for (const card of cards) {
      const { letter, args } = card;
      const same = this.byLetter.get(letter) ?? [];
      // Old versions of Fossil wrote a technote's P before its N.
      check(letter >= previous || (previous + letter === "PN" && this.byLetter.has("E")));
      check(args.length <= (MAX_ARGUMENTS[letter] ?? 1) && (same.length === 0 || REPEATABLE.includes(letter)));
      same.push(card);
      this.byLetter.set(letter, same);
      previous = letter;
    }
  }

  kind(): Artifact["kind"] {
    const has = (letter: string): boolean => this.byLetter.has(letter);
    const isMarked = (letter: string): boolean => (letter === "P" ? this.parents().length > 0 : has(letter));
    const rule = GRAMMAR.find(({ marks }) => [...marks].some(isMarked));
    check(rule !== undefined && [...rule.required].every(has));
    check([...this.byLetter.keys()].every((letter) => rule.allowed.includes(letter)));
    return rule.kind;
  }

  all(letter: string): Words[] {
    return this.byLetter.get(letter)?.map((card) => card.args) ?? [];
  }

  /** Cards that must ascend strictly by some key. */
  sorted(letter: string, keyOf: (words: Words) => string): Words[] {
    const cards = this.all(letter);
    const keys = cards.map(keyOf);
    check(keys.every((key, index) => index === 0 || (keys[index - 1] as string) < key));
    return cards;
  }

  words(letter: string): Words {
    return this.all(letter)[0] ?? [];
  }

  /** The one argument of a card that may be absent. */
  value<T>(letter: string, read: (word: string | undefined) => T): T | undefined {
    return this.byLetter.has(letter) ? read(this.words(letter)[0]) : undefined;
  }

  /** There may be several P cards, and each may be empty. */
  parents(): Words {
    return this.all("P").flat();
  }

  payload(): string {
    return decodeText(this.byLetter.get("W")?.[0]?.payload ?? Buffer.alloc(0));
  }
}

function assemble(deck: Deck): Artifact {
  const kind = deck.kind();
  if (kind === "cluster") {
    return { kind, members: deck.sorted("M", ([member = ""]) => member).map(([member]) => hash(member)) };
  }
  const date = time(deck.words("D")[0]);
  const comment = deck.value("C", text);
  const mimetype = deck.value("N", text);
  const parents = deck.parents().map(hash);
  const tags = deck
    .sorted("T", ([name = "", target]) => `${unescapeArgument(name)}\0${target === "*" ? "" : target}`)
    .map(tag);
  const author = deck.value("U", (word = "anonymous") => text(word));
  const user = author ?? "";
  switch (kind) {
    case "checkin": {
      const baseline = deck.value("B", hash);
      const files = deck.sorted("F", ([name = ""]) => unescapeArgument(name)).map(file);
      check(baseline !== undefined || files.every((entry) => entry.hash !== undefined));
      const cherrypicks = deck.all("Q").map(cherrypick);
      const checksum = deck.value("R", (word) => hex(word, MD5_DIGITS));
      return { kind, date, baseline, comment, files, mimetype, parents, cherrypicks, checksum, tags, user: author };
    }
    case "control":
      check(tags.every(({ target }) => target !== "*"));
      return { kind, date, tags, user };
    case "wiki":
      return { kind, date, comment, name: pageName(deck.words("L")[0]), mimetype, parents, user, text: deck.payload() };
    case "ticket": {
      const fields = deck.sorted("J", ([name = ""]) => name).map(field);
      return { kind, date, fields, id: hex(deck.words("K")[0], ID_DIGITS), user };
    }
    case "attachment": {
      const [filename, target, source] = deck.words("A");
      const attached = { filename: path(filename), target: pageName(target), source: optional(source, hash) };
      return { kind, date, comment, mimetype, user: author, ...attached };
    }
    case "technote": {
      const [eventDate, id] = deck.words("E");
      check(tags.every(({ action, target }) => action === "+" && target === "*"));
      const note = { eventDate: time(eventDate), id: hash(id), text: deck.payload() };
      return { kind, date, comment, mimetype, parents, tags, user: author, ...note };
    }
    case "forum": {
      const thread = { root: deck.value("G", hash), title: deck.value("H", text), replyTo: deck.value("I", hash) };
      check(parents.length <= 1 && (thread.title === undefined || thread.replyTo === undefined));
      return { kind, date, mimetype, parents, user, text: deck.payload(), ...thread };
    }
  }
}

function file([name, content, permissions, oldPath]: Words): ManifestFile {
  return { path: path(name), hash: optional(content, hash), permissions, oldPath: optional(oldPath, path) };
}

function tag([word, target, value]: Words): TagCard {
  const signed = text(word);
  const [action, name] = [signed[0], signed.slice(1)];
  check((action === "+" || action === "*" || action === "-") && !/^[0-9a-f]*$/i.test(name));
  return { action, name, target: target === "*" ? target : hash(target), value: optional(value, text) };
}

function cherrypick([word = "", base]: Words): Cherrypick {
  check(word.startsWith("+") || word.startsWith("-"));
  return { isBackout: word.startsWith("-"), hash: hash(word.slice(1)), base: optional(base, hash) };
}

function field([word, value = ""]: Words): TicketField {
  const name = text(word);
  const appends = name.startsWith("+");
  return { name: appends ? name.slice(1) : name, value: text(value), appends };
}
