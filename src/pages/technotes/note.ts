// A technote as its form has it.
import type { TagCard } from "../../format/artifact.ts";
import { BadInput } from "../../format/errors.ts";
import { FOSSIL_WIKI } from "../../format/markup-type.ts";
import { normalizeNewlines } from "../../format/text.ts";
import { formatTime } from "../../format/time.ts";
import type { Technote } from "../../repo/technotes.ts";
import { postedMarkup, postedText } from "../editor/posted.ts";
import type { Visit } from "../visit.ts";

/** All are text, so that two edits can be compared field by field. */
export interface NoteFields {
  readonly text: string;
  readonly mimetype: string;
  readonly summary: string;
  /** `2026-12-21T11:35:35`, in UTC. */
  readonly time: string;
  /** Sorted, and parted by commas. */
  readonly tags: string;
  readonly colour: string;
}

const TAG_PREFIX = "sym-";
const COLOUR_TAG = "bgcolor";

export function fieldsOf(note: Technote): NoteFields {
  return {
    text: normalizeNewlines(note.text),
    mimetype: note.mimetype ?? FOSSIL_WIKI,
    summary: note.comment ?? "",
    time: timeField(note.eventDate),
    tags: tagsOf(note).join(", "),
    colour: note.tags.find(({ name }) => name === COLOUR_TAG)?.value ?? "",
  };
}

export function tagsOf({ tags }: Technote): string[] {
  const names = tags.filter(({ name }) => name.startsWith(TAG_PREFIX)).map(({ name }) => name.slice(TAG_PREFIX.length));
  return names.sort();
}

/** The fields have Fossil's names: `c`, `t`, `g`, `clr`, and `w` beside `content`. An empty time is now. */
export function postedFields(visit: Visit): NoteFields {
  const line = (name: string): string => (visit.params.get(name) ?? "").replace(/[\s\p{Cc}]+/gu, " ").trim();
  const colour = line("clr");
  if (!/^(#[0-9a-f]{3}|#[0-9a-f]{6}|[a-z]{0,30})$/i.test(colour)) {
    throw new BadInput(`The colour must be a name or a code such as #ffeecc, not "${colour}".`);
  }
  const text = postedText(visit, "w");
  if (text.includes("\0")) {
    throw new BadInput("The text holds a NUL character, at which Fossil would cut it short.");
  }
  if (line("c") === "") {
    throw new BadInput("A technote needs a summary, which stands for it in the timeline.");
  }
  return {
    text,
    mimetype: postedMarkup(visit, FOSSIL_WIKI),
    summary: line("c"),
    time: timeField(line("t") === "" ? Date.now() : parseTime(line("t"))),
    tags: [...new Set(splitTags(line("g")))].sort().join(", "),
    colour,
  };
}

/** Tags of kinds that the form does not show are kept. */
export function tagCards({ tags, colour }: NoteFields, kept: readonly TagCard[]): TagCard[] {
  const card = (name: string, value?: string): TagCard => ({ action: "+", name, target: "*", value });
  return [
    ...kept.filter(({ name }) => name !== COLOUR_TAG && !name.startsWith(TAG_PREFIX)),
    ...(colour === "" ? [] : [card(COLOUR_TAG, colour)]),
    ...splitTags(tags).map((tag) => card(TAG_PREFIX + tag)),
  ];
}

export function parseTime(text: string): number {
  const [, day, clock = "00:00"] = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::\d\d(?:\.\d+)?)?))?Z?$/.exec(text) ?? [];
  const time = day === undefined ? Number.NaN : Date.parse(`${day}T${clock}Z`);
  // The parser turns 30 February into a day in March.
  if (Number.isNaN(time) || !formatTime(time).startsWith(day ?? "")) {
    throw new BadInput(`The time must be a real one in the form 2026-12-21 11:35, not "${text}".`);
  }
  return time;
}

function timeField(time: number): string {
  return formatTime(time).replace(" ", "T");
}

function splitTags(text: string): string[] {
  return text
    .split(",")
    .map((tag) => tag.trim())
    .filter(Boolean);
}
