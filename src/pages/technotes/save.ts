import { BadInput } from "../../format/errors.ts";
import { randomHex } from "../../format/hash.ts";
import { FOSSIL_WIKI } from "../../format/markup-type.ts";
import { Sight } from "../../repo/sight.ts";
import { readTechnote, type Technote, technoteVersions } from "../../repo/technotes.ts";
import { write } from "../../repo/write.ts";
import { mergeTexts } from "../../wiki/merge/text.ts";
import type { Visit } from "../visit.ts";
import { fieldsOf, type NoteFields, parseTime, tagCards } from "./note.ts";

const ID_DIGITS = 40;

export interface SavedNote {
  readonly id: string;
  readonly text: string;
  /** The author of an edit that was made meanwhile. */
  readonly mergedWith?: string;
}

/** Without an id the note is new. If it has changed since the version `base`, the two edits are merged. */
export function saveTechnote(visit: Visit, fields: NoteFields, id = randomHex(ID_DIGITS), base?: string): SavedNote {
  const { repo, visitor } = visit;
  return write(repo, visit.sender, (writer) => {
    const versions = technoteVersions(visit, id);
    const latest = versions[0] && readTechnote(visit, versions[0]);
    const start = base === undefined ? latest : versions.find(({ hash }) => hash === base);
    if (base !== undefined && start === undefined) {
      throw new BadInput("The edit starts from a version that this technote does not have.");
    }
    const date = Math.max(Date.now(), (latest?.date ?? 0) + 1);
    const user = visitor.author;
    const isBehind = latest !== undefined && start !== undefined && start.hash !== latest.hash;
    const next = isBehind ? merged(readTechnote(visit, start), latest, fields, { user, date }) : fields;
    if (latest !== undefined && JSON.stringify(next) === JSON.stringify(fieldsOf(latest))) {
      return { id, text: next.text };
    }
    const isPrivate = latest !== undefined && !Sight.public(repo).sees(latest.rid);
    writer.addArtifact(
      {
        kind: "technote",
        id,
        date,
        user,
        text: next.text,
        comment: next.summary,
        eventDate: parseTime(next.time),
        mimetype: next.mimetype === FOSSIL_WIKI ? undefined : next.mimetype,
        parents: latest === undefined ? [] : [latest.hash],
        tags: tagCards(next, latest?.tags ?? []),
      },
      isPrivate ? "private" : "public",
    );
    return { id, text: next.text, mergedWith: isBehind ? latest.user : undefined };
  });
}

/** The text is merged as a page's is. Any other field takes the later of two changes. */
function merged(
  start: Technote,
  latest: Technote,
  mine: NoteFields,
  author: { user: string; date: number },
): NoteFields {
  const [base, theirs] = [fieldsOf(start), fieldsOf(latest)];
  const changed = Object.entries(mine).filter(([name, value]) => value !== base[name as keyof NoteFields]);
  const earlier = { text: theirs.text, user: latest.user ?? "", date: latest.date };
  const text = mergeTexts(base.text, earlier, { ...author, text: mine.text });
  return { ...theirs, ...Object.fromEntries(changed), text };
}
