import type { Artifact, ManifestFile, TagCard } from "./artifact.ts";
import { escapeArgument, writeCards } from "./cards.ts";
import { compareBytes } from "./text.ts";

/** The bytes of an artifact. Repeated cards are put in order here, so equal values always give equal hashes. */
export function buildArtifact(artifact: Artifact): Buffer {
  return writeCards(linesOf(artifact).flat());
}

function linesOf(artifact: Artifact): string[][] {
  if (artifact.kind === "cluster") {
    return [...artifact.members].sort().map((member) => card("M", member));
  }
  const date = card("D", dateArgument(artifact.date));
  const user = card("U", artifact.user);
  switch (artifact.kind) {
    case "checkin":
      return [
        card("B", artifact.baseline),
        card("C", artifact.comment),
        date,
        ...sortedBy(artifact.files, (file) => file.path).map(fileCard),
        card("N", artifact.mimetype),
        card("P", ...artifact.parents),
        ...artifact.cherrypicks.map((pick) => card("Q", (pick.isBackout ? "-" : "+") + pick.hash, pick.base)),
        card("R", artifact.checksum),
        ...tagCards(artifact.tags),
        user,
      ];
    case "control":
      return [date, ...tagCards(artifact.tags), user];
    case "wiki":
      return [
        card("C", artifact.comment),
        date,
        card("L", artifact.name),
        card("N", artifact.mimetype),
        card("P", ...artifact.parents),
        user,
        textCard(artifact.text),
      ];
    case "ticket": {
      const fields = artifact.fields.map(({ name, value, appends }) => ({ word: appends ? `+${name}` : name, value }));
      const changes = sortedBy(fields, ({ word }) => word).map(({ word, value }) => card("J", word, value));
      return [date, ...changes, card("K", artifact.id), user];
    }
    case "attachment":
      return [
        card("A", artifact.filename, artifact.target, artifact.source),
        card("C", artifact.comment),
        date,
        card("N", artifact.mimetype),
        user,
      ];
    case "technote":
      return [
        card("C", artifact.comment),
        date,
        card("E", dateArgument(artifact.eventDate), artifact.id),
        card("N", artifact.mimetype),
        card("P", ...artifact.parents),
        ...tagCards(artifact.tags),
        user,
        textCard(artifact.text),
      ];
    case "forum":
      return [
        date,
        card("G", artifact.root),
        card("H", artifact.title),
        card("I", artifact.replyTo),
        card("N", artifact.mimetype),
        card("P", ...artifact.parents),
        user,
        textCard(artifact.text),
      ];
  }
}

/** One line, or none if there is no argument to put on it. */
function card(letter: string, ...args: (string | undefined)[]): string[] {
  const words = args.filter((arg) => arg !== undefined).filter((arg) => arg !== "");
  return words.length === 0 ? [] : [[letter, ...words.map(escapeArgument)].join(" ")];
}

function fileCard({ path, hash, permissions, oldPath }: ManifestFile): string[] {
  // `w` holds the place of the permissions when an old name follows.
  return card("F", path, hash, permissions || (oldPath === undefined ? undefined : "w"), oldPath);
}

function tagCards(tags: readonly TagCard[]): string[][] {
  const ordered = sortedBy(tags, (tag) => `${tag.action}${tag.name}\0${tag.target}`);
  return ordered.map((tag) => card("T", tag.action + tag.name, tag.target, tag.value));
}

function textCard(text: string): string[] {
  return [`W ${Buffer.byteLength(text)}`, text];
}

function dateArgument(time: number): string {
  return new Date(time).toISOString().slice(0, -"Z".length);
}

function sortedBy<T>(items: readonly T[], key: (item: T) => string): T[] {
  return items.toSorted((a, b) => compareBytes(key(a), key(b)));
}
