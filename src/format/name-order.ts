/** Sorts as Fossil lists files: ASCII letters without regard to case, and runs of digits by their value. */
export function sortNames(names: Iterable<string>): string[] {
  const keyed = [...names].map((name) => ({ name, key: sortKey(name) }));
  return keyed.sort((a, b) => compare(a.key, b.key) || compare(a.name, b.name)).map(({ name }) => name);
}

/** A number's length goes before its digits, so that a longer one is greater. */
function sortKey(name: string): string {
  return name.replace(/[A-Z]+|\d+/g, (run) => {
    const digits = run.replace(/^0+/, "");
    return run >= "A" ? run.toLowerCase() : `0${String.fromCharCode(digits.length)}${digits}`;
  });
}

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
