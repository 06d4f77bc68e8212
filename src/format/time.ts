// Times are milliseconds since 1970 everywhere but in Fossil's tables, which hold Julian days.

export const DAY_MS = 86_400_000;
const UNIX_EPOCH_MS = 210_866_760_000_000;

/** The same double that SQLite's `julianday()` gives. */
export function toJulian(time: number): number {
  return (time + UNIX_EPOCH_MS) / DAY_MS;
}

export function fromJulian(day: number): number {
  return Math.round(day * DAY_MS) - UNIX_EPOCH_MS;
}

export function toUnixSeconds(time: number): number {
  return Math.floor(time / 1000);
}

/** `2026-12-21 11:35:35`, in UTC. */
export function formatTime(time: number): string {
  return new Date(time).toISOString().slice(0, 19).replace("T", " ");
}
