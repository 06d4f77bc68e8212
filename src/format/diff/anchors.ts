// Places where two sequences surely correspond, at which a long comparison can be cut into short ones.
// Merged pages depend on this: a change to its answers makes old and new mirrors write different merges.

export type Anchor = readonly [oldIndex: number, newIndex: number];

const ABSENT = -1;
const REPEATED = -2;

/** The longest series of items that occur once in each sequence, and in the same order. White space proves nothing. */
export function findAnchors(before: readonly string[], after: readonly string[]): Anchor[] {
  const partners = uniquePartners(before, after);
  const partnerOf = (oldIndex: number | undefined): number => partners[oldIndex ?? ABSENT] ?? ABSENT;
  // For each length, the last item of the series of that length that ends earliest in the new sequence.
  const ends: number[] = [];
  const previous = new Int32Array(before.length);
  for (let oldIndex = 0; oldIndex < before.length; oldIndex++) {
    const newIndex = partnerOf(oldIndex);
    if (newIndex < 0 || before[oldIndex]?.trim() === "") {
      continue;
    }
    // Most items only lengthen the longest series.
    let low = ends.length > 0 && partnerOf(ends.at(-1)) < newIndex ? ends.length : 0;
    for (let high = ends.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (partnerOf(ends[middle]) < newIndex) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    ends[low] = oldIndex;
    previous[oldIndex] = low === 0 ? ABSENT : (ends[low - 1] as number);
  }
  const anchors: Anchor[] = [];
  for (let oldIndex = ends.at(-1) ?? ABSENT; oldIndex !== ABSENT; oldIndex = previous[oldIndex] as number) {
    anchors.push([oldIndex, partnerOf(oldIndex)]);
  }
  return anchors.reverse();
}

/** For each old item, its place in the new sequence; negative unless it occurs once in each. */
function uniquePartners(before: readonly string[], after: readonly string[]): Int32Array {
  const partners = new Int32Array(before.length).fill(ABSENT);
  const firstPlaces = new Map<string, number>();
  before.forEach((item, oldIndex) => {
    const first = firstPlaces.get(item);
    if (first === undefined) {
      firstPlaces.set(item, oldIndex);
    } else {
      partners[first] = REPEATED;
    }
  });
  after.forEach((item, newIndex) => {
    const oldIndex = firstPlaces.get(item);
    if (oldIndex !== undefined) {
      partners[oldIndex] = partners[oldIndex] === ABSENT ? newIndex : REPEATED;
    }
  });
  return partners;
}
