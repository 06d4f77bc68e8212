// Reads the parameters that name a time or a span of time. All are in UTC.
import { BadInput } from "../../format/errors.ts";
import { DAY_MS } from "../../format/time.ts";
import { eventsOf } from "../../repo/events.ts";
import { findArtifact } from "../../repo/names.ts";
import type { Params } from "../../web/params.ts";
import type { Visit } from "../visit.ts";

export interface Moment {
  readonly time: number;
  /** The event, if the parameter named one. */
  readonly rid?: number;
}

export interface Span {
  readonly since: number;
  readonly until?: number;
  readonly label: string;
}

const DATE = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(\.\d{1,3})?)?Z?)?$/;
const DIGITS = /^(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)?)?$/;
const WEEK_MS = 7 * DAY_MS;

/** A date as `YYYY-MM-DD`, with or without a time of day. */
export function parseDate(text: string): number | undefined {
  const [, year, month, day, hour = "00", minute = "00", second = "00", fraction = ""] =
    DATE.exec(text.trim()) ?? DIGITS.exec(text.trim()) ?? [];
  const time = Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}${fraction}Z`);
  // The parser takes the 30th of February for a day in March.
  return new Date(time).getUTCDate() === Number(day) ? time : undefined;
}

/** A date, or any name of a check-in or other event. */
export function readMoment({ repo, sight, params }: Visit, name: string): Moment | undefined {
  const value = params.optional(name);
  if (value === undefined) {
    return undefined;
  }
  const time = value === "now" ? Date.now() : parseDate(value);
  if (time !== undefined) {
    // As in Fossil, a day with hyphens means its start, and one without them its end.
    return { time: /^\d{8}$/.test(value) ? time + DAY_MS - 1 : time };
  }
  const artifact = findArtifact(repo, sight, value);
  const [event] = eventsOf(repo, sight, artifact === undefined ? [] : [artifact.rid]);
  if (event === undefined) {
    throw new BadInput(`The parameter "${name}" must be a date such as 2024-01-31, a tag or a hash, not "${value}".`);
  }
  return { time: event.date, rid: event.rid };
}

/** Whether the page depends on the clock as well as on the repository. */
export function readsClock(params: Params): boolean {
  return params.has("days") || params.entries().some(([, value]) => value === "now");
}

/** From `ymd`, `yw`, `ym`, `year` or `days`. */
export function readSpan(params: Params): Span | undefined {
  const days = params.integer("days", 1);
  if (days !== undefined) {
    return { since: Date.now() - days * DAY_MS, label: `in the last ${days} days` };
  }
  for (const [name, example, parse] of SPANS) {
    const value = params.optional(name);
    if (value !== undefined) {
      const text = value === "now" ? new Date().toISOString().slice(0, example.length) : value;
      const [since, end] = parse(text) ?? [];
      if (since === undefined || end === undefined) {
        throw new BadInput(`The parameter "${name}" must be like ${example}, not "${value}".`);
      }
      return { since, until: end - 1, label: `${{ ymd: "on", yw: "in the week" }[name] ?? "in"} ${text}` };
    }
  }
  return undefined;
}

type Bounds = readonly [start: number, end: number] | undefined;

const SPANS: readonly (readonly [name: string, example: string, parse: (text: string) => Bounds])[] = [
  ["ymd", "2024-01-31", (text) => lasting(parseDate(text), DAY_MS)],
  ["yw", "2024-01-31", week],
  ["ym", "2024-01", (text) => months(parseDate(text.replace(/^(\d{4})-?(\d\d)$/, "$1-$2-01")), 1)],
  ["year", "2024", (text) => months(parseDate(`${text}-01-01`), 12)],
];

function lasting(start: number | undefined, length: number): Bounds {
  return start === undefined ? undefined : [start, start + length];
}

function months(start: number | undefined, amount: number): Bounds {
  return start === undefined ? undefined : [start, new Date(start).setUTCMonth(new Date(start).getUTCMonth() + amount)];
}

/** Weeks start on Monday, and week 1 on the year's first. The text is `YYYY-WW`, or any day of the week. */
function week(text: string): Bounds {
  const [, year, number] = /^(\d{4})-?([0-4]\d|5[0-3])$/.exec(text) ?? [];
  const day = parseDate(year === undefined ? text : `${year}-01-07`);
  if (day === undefined) {
    return undefined;
  }
  const monday = (Math.floor(day / DAY_MS) - ((new Date(day).getUTCDay() + 6) % 7)) * DAY_MS;
  return lasting(monday + (Number(number ?? 1) - 1) * WEEK_MS, WEEK_MS);
}
