/** The candidate that a mistyped word most likely meant, if any is close. */
export function nearestWord(word: string, candidates: Iterable<string>): string | undefined {
  const tolerance = word.length > 5 ? 2 : 1;
  return [...candidates]
    .filter((candidate) => Math.abs(candidate.length - word.length) <= tolerance || candidate.startsWith(word))
    .map((candidate) => ({ candidate, distance: editDistance(word, candidate) }))
    .filter(({ candidate, distance }) => distance <= tolerance || (word.length > 2 && candidate.startsWith(word)))
    .sort((a, b) => a.distance - b.distance)[0]?.candidate;
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 0; row < a.length; row++) {
    const current = [row + 1];
    for (let column = 0; column < b.length; column++) {
      const replaced = (previous[column] ?? 0) + (a[row] === b[column] ? 0 : 1);
      current.push(Math.min(replaced, (previous[column + 1] ?? 0) + 1, (current[column] ?? 0) + 1));
    }
    previous = current;
  }
  return previous[b.length] ?? 0;
}
