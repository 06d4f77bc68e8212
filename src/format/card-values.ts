// The kinds of value that stand on cards. Each reader throws `Malformed` for a word that Fossil would refuse.
import { unescapeArgument } from "./cards.ts";
import { isLegalPath } from "./file-path.ts";
import { isHash } from "./hash.ts";
import { decodeText } from "./text.ts";

export class Malformed extends Error {}

const MAX_PAGE_NAME_BYTES = 100;
const DATE =
  /^(\d{4})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])(?:T([01]\d|2[0-4]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?:[Zz]|([+-])(0\d|1[0-4]):([0-5]\d))?)?[\t\v\f\r]*$/;

export function check(condition: boolean): asserts condition {
  if (!condition) {
    throw new Malformed();
  }
}

export function optional<T>(word: string | undefined, read: (word: string) => T): T | undefined {
  return word === undefined ? undefined : read(word);
}

export function text(word: string | undefined): string {
  check(word !== undefined);
  const bytes = unescapeArgument(word);
  if (!/[\x80-\xff]/.test(bytes)) {
    return bytes;
  }
  // Old artifacts have names and comments in the encoding of their author's system.
  const raw = Buffer.from(bytes, "latin1");
  const decoded = raw.toString();
  return Buffer.from(decoded).equals(raw) ? decoded : decodeText(raw);
}

export function hash(word: string | undefined): string {
  check(word !== undefined);
  if (isHash(word)) {
    return word;
  }
  check(isHash(word.toLowerCase()));
  return word.toLowerCase();
}

export function hex(word: string | undefined, digits: number): string {
  check(word?.length === digits && /^[0-9a-f]*$/i.test(word));
  return word;
}

/** Unlike a new check-in, a stored one may have backslashes in its paths. */
export function path(word: string | undefined): string {
  const name = text(word);
  check(isLegalPath(name) || isLegalPath(name.replaceAll("\\", "_")));
  return name;
}

export function pageName(word: string | undefined): string {
  const bytes = unescapeArgument(word ?? "");
  check(bytes.length <= MAX_PAGE_NAME_BYTES && /^[!-\xff]+(?: [!-\xff]+)*$/.test(bytes));
  return text(word);
}

/** As in SQLite, a day past the end of its month runs on into the next. */
export function time(word: string | undefined): number {
  const match = DATE.exec(word ?? "");
  check(match !== null);
  const [, year, month, day, hours = 0, minutes = 0, seconds = 0, sign, zoneHours = 0, zoneMinutes = 0] = match;
  const zone = (sign === "-" ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  const date = new Date(0);
  date.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  return date.setUTCHours(Number(hours), Number(minutes) - zone, 0, Math.round(Number(seconds) * 1000));
}
