// A record's stored form: the text of a wiki page. It is permanent, and docs/modules.md specifies it.
import type { Value } from "../api.d.ts";

const FORMAT = 1;

export interface RecordState {
  readonly created: number;
  readonly values: Readonly<Record<string, Value | undefined>>;
  /** When each field was last set or cleared. */
  readonly changed: Readonly<Record<string, number | undefined>>;
}

export const EMPTY_STATE: RecordState = { created: 0, values: {}, changed: {} };

/** Equal states give equal text, so that mirrors which make the same merge make the same artifact. */
export function formatState({ created, values, changed }: RecordState): string {
  const ordered = (object: object): object =>
    Object.fromEntries(Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1)));
  return `${JSON.stringify({ format: FORMAT, created, values: ordered(values), changed: ordered(changed) }, undefined, 2)}\n`;
}

/** Undefined for a text that is no record: anyone who may push can put any text under any name. */
export function parseState(text: string): RecordState | undefined {
  try {
    const { format, created, values, changed } = JSON.parse(text) as RecordState & { format: unknown };
    const isSound = format === FORMAT && Number.isFinite(created) && Object.values(changed).every(Number.isFinite);
    return isSound ? { created, values: { ...values }, changed } : undefined;
  } catch {
    return undefined;
  }
}
