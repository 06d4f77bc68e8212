// The stored form of a clash, which docs/merging.md specifies. It uses no character that is markup in any language.
import { BadInput } from "../../format/errors.ts";
import { normalizeNewlines } from "../../format/text.ts";
import { formatTime } from "../../format/time.ts";

export interface Author {
  readonly user: string;
  readonly date: number;
}

export interface Passage extends Author {
  /** Whole lines. Empty if the author removed the passage. */
  readonly text: string;
}

export interface Clash {
  /** Two, or more if further edits have clashed with them. Earliest first. */
  readonly passages: readonly Passage[];
}

/** One passage by its index, all of them in their order, or a new text. */
export type Resolution = { readonly keep: number | "all" } | { readonly text: string };

const END = "(( End of clash ))";
const MARKER =
  /^\(\( (?:Clash: (?:written|removed) by (.{0,200}), (\d{4}-\d\d-\d\d \d\d:\d\d:\d\d) UTC|End of clash) \)\)[ \t]{0,9}$/gm;
const MAX_USER_LENGTH = 100;

/** Each marker has an empty line on either side, so that it is a paragraph of its own. */
export function formatClash({ passages }: Clash): string {
  const marked = passages.map(({ user, date, text }) => {
    const name = user.replace(/\s/g, " ").slice(0, MAX_USER_LENGTH);
    return `\n(( Clash: ${text === "" ? "removed" : "written"} by ${name}, ${formatTime(date)} UTC ))\n\n${text}`;
  });
  return `${marked.join("")}\n${END}\n\n`;
}

/** A text with LF line endings, as its plain parts and its clashes. Markers that do not pair up are plain text. */
export function parseClashes(text: string): (string | Clash)[] {
  const segments: (string | Clash)[] = [];
  let plainStart = 0;
  let clashStart = 0;
  let position = 0;
  let author: Author | undefined;
  let passages: Passage[] = [];
  for (const marker of text.includes(END) ? text.matchAll(MARKER) : []) {
    const [line, user, time] = marker;
    const date = Date.parse(`${time?.replace(" ", "T")}Z`);
    if (user === undefined ? author === undefined : Number.isNaN(date)) {
      continue;
    }
    const hasEmptyLine = marker.index > position && (marker.index === 1 || text[marker.index - 2] === "\n");
    const start = marker.index - Number(hasEmptyLine);
    if (author === undefined) {
      clashStart = start;
    } else {
      passages.push({ ...author, text: text.slice(position, start) });
    }
    position = marker.index + line.length + 1;
    position += Number(text[position] === "\n");
    author = user === undefined ? undefined : { user, date };
    if (author === undefined) {
      segments.push(text.slice(plainStart, clashStart), { passages });
      passages = [];
      plainStart = position;
    }
  }
  return [...segments, text.slice(plainStart)].filter((segment) => segment !== "");
}

export function countClashes(text: string): number {
  return parseClashes(text).filter((segment) => typeof segment !== "string").length;
}

/** There is a choice for each clash, in order. A clash without one stays. */
export function resolveClashes(text: string, choices: readonly (Resolution | undefined)[]): string {
  let index = 0;
  return parseClashes(text)
    .map((segment) => (typeof segment === "string" ? segment : resolve(segment, choices[index++])))
    .join("");
}

function resolve(clash: Clash, choice: Resolution | undefined): string {
  if (choice === undefined) {
    return formatClash(clash);
  }
  if ("text" in choice) {
    return withFinalNewline(normalizeNewlines(choice.text));
  }
  if (choice.keep === "all") {
    return clash.passages.map((passage) => passage.text).join("");
  }
  const kept = clash.passages[choice.keep];
  if (kept === undefined) {
    throw new BadInput(`The clash has ${clash.passages.length} passages, and the choice names none of them.`);
  }
  return kept.text;
}

export function withFinalNewline(text: string): string {
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}
